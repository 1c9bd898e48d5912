package language_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// TestDocs checks the code in README.md and docs. Every blastoff block must
// parse. One that output blocks follow is run for each of them, and must write
// just that, errors included. The opening fence of a block may have more words,
// which readers do not see:
//
//	```csv file=roads.csv        saves the block for the programs further down the page
//	```blastoff file=first.bl    names the program, which is otherwise prog.bl
//	```output args=roads.csv 3   gives the program arguments
func TestDocs(t *testing.T) {
	var listings []listing
	for _, pattern := range []string{"../../*.md", "../../docs/*.md"} {
		pages, err := filepath.Glob(pattern)
		if err != nil {
			t.Fatal(err)
		}
		for _, page := range pages {
			listings = append(listings, listingsOf(t, page)...)
		}
	}
	programs, refusals := make(map[string][]byte), make(map[string]outcome)
	for _, l := range listings {
		if len(l.outputs) == 0 {
			if _, err := parse.File(&source.File{Name: l.name(), Text: l.text}); err != nil {
				t.Errorf("%s: %v", l.place, err)
			}
		} else if code, err := compile(l.dir, l.name()); err != nil {
			refusals[l.place] = outcome{stderr: strings.ReplaceAll(err.Error(), l.dir+string(os.PathSeparator), "") + "\n"}
		} else {
			programs[l.place] = code
		}
	}
	if len(programs) == 0 {
		t.Fatal("no page has a program with its output")
	}
	built := gobatch.Build(t, programs)
	for _, l := range listings {
		for _, want := range l.outputs {
			got, refused := refusals[l.place]
			if !refused {
				var err error
				if got, err = execute(built.Command(l.place, want.args...), l.dir, ""); err != nil {
					t.Fatal(err)
				}
			}
			if got.stdout+got.stderr != want.text {
				t.Errorf("%s: the program writes\n%s%sbut the page has\n%s", want.place, got.stdout, got.stderr, want.text)
			}
		}
	}
}

// A block is the text between two fences.
type block struct {
	place, language, file, text string
	args                        []string
}

// A listing is a program, in a folder with the files that its page has shown so far.
type listing struct {
	block
	dir     string
	outputs []block
}

func (l listing) name() string { return cmp.Or(l.file, "prog.bl") }

func listingsOf(t *testing.T, page string) (listings []listing) {
	files := make(map[string]string)
	afterProgram := false
	for _, b := range blocksOf(t, page) {
		if b.file != "" {
			files[b.file] = b.text
		}
		switch {
		case b.language == "blastoff":
			l := listing{block: b, dir: t.TempDir()}
			files[l.name()] = b.text
			for name, text := range files {
				if err := os.WriteFile(filepath.Join(l.dir, name), []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			listings, afterProgram = append(listings, l), true
		case b.language == "output" && afterProgram:
			last := &listings[len(listings)-1]
			last.outputs = append(last.outputs, b)
		default:
			afterProgram = false
		}
	}
	return listings
}

func blocksOf(t *testing.T, page string) (blocks []block) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	inside := false
	for k, line := range strings.Split(string(text), "\n") {
		info, fence := strings.CutPrefix(line, "```")
		switch {
		case fence && !inside:
			language, option, _ := strings.Cut(info, " ")
			b := block{place: fmt.Sprintf("%s:%d", filepath.Base(page), k+1), language: language}
			switch key, value, _ := strings.Cut(option, "="); key {
			case "file":
				b.file = value
			case "args":
				b.args = strings.Fields(value)
			}
			blocks, inside = append(blocks, b), true
		case fence:
			inside = false
		case inside:
			blocks[len(blocks)-1].text += line + "\n"
		}
	}
	return blocks
}
