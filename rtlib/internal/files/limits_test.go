package files

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i], e.at = e.text[e.at], (e.at+1)%len(e.text)
	}
	return len(p), nil
}

// Each file here has no end, or would expand to gigabytes. The test runs itself
// again under a limit on memory, which is read once.
func TestLimits(t *testing.T) {
	const limit = "96MiB"
	if os.Getenv(memory.Variable) != limit {
		cmd := exec.Command(os.Args[0], "-test.run=^TestLimits$", "-test.timeout=5m")
		cmd.Env = append(os.Environ(), memory.Variable+"="+limit)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	laughs := `<!DOCTYPE graphml [<!ENTITY a0 "ha">`
	for k := range 30 {
		laughs += fmt.Sprintf(`<!ENTITY a%d "&a%d;&a%[2]d;">`, k+1, k)
	}
	for _, c := range []struct{ start, repeated, want string }{
		{"<graphml><graph>", "<x>", "nest deeper than the limit of 100"},
		{"<gexf><graph><nodes>", "<x>", "nest deeper than the limit of 100"},
		{`<graphml><graph><node id="`, "a", "longer than the limit"},
		{`<gexf><!--`, "a", "longer than the limit"},
		{`<graphml><graph><node id="a"><data key="k">`, strings.Repeat("a", 1000) + "<b/>", "longer than the limit"},
		{laughs + `]><graphml><graph><node id="&a30;"/>`, " ", "declared entities are not expanded"},
		{"graph [\n", "a [\n", "nest deeper than the limit of 100"},
		{"graph [ label \"\n", "aaaaaaa\n", "a quote is not closed within the limit"},
		{"graph [ node [\n", "a 1\n", "out of memory"},
		{"*Vertices 2\n*Arcslist\n", "1 2 2 2 2 2 2 2 2 2\n", "out of memory"},
		{"*Vertices 2000000000\n1 a\n", "", "out of memory"},
		{"*Vertices 2000000000\n*Matrix\n1\n", "", "declares 4000000000000000000 entries"},
		{"% asym unweighted\n% 1 9 9\n1 ", "2", "longer than the limit"},
		{"source,target\na,b\nc,\"", "aaaaaaa\n", "a quote is not closed within the limit"},
	} {
		var r io.Reader = strings.NewReader(c.start)
		if c.repeated != "" {
			r = io.MultiReader(r, &endless{text: c.repeated})
		}
		err := fault.Catch(func() { Load(newEnv(t), input.Source{Name: "g", Reader: r}, named, algebra.IntNum(0)) })
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q and then %.20q: got %v, want %s", c.start, c.repeated, err, c.want)
		}
		debug.FreeOSMemory()
	}
}
