package assist

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

// FuzzEdit cuts a piece out of a program, and asks everything at the cut.
func FuzzEdit(f *testing.F) {
	examples, _ := filepath.Glob("../../../../examples/*.bl")
	programs, _ := filepath.Glob("../interp/testdata/*.bl")
	for k, path := range append(examples, programs...) {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text), uint16(len(text)*3/4), uint8(k))
	}
	f.Fuzz(func(t *testing.T, text string, from uint16, length uint8) {
		cut := int(from) % (len(text) + 1)
		text = text[:cut] + "‸" + text[min(cut+int(length), len(text)):]
		file, err := source.Decode("fuzz.bl", []byte(text))
		if err != nil || strings.Contains(strings.ReplaceAll(file.Text, "‸", ""), "import") { // it could name any file
			return
		}
		d, at := open(file.Text)
		for _, p := range d.Problems() {
			if p.Range.End.Before(p.Range.Start) || int(p.Range.End.Line) > strings.Count(file.Text, "\n") {
				t.Errorf("%v lies outside the file", p)
			}
		}
		d.Hints()
		d.Hover(at)
		d.Complete(at)
		d.Signature(at)
		d.Symbols()
		d.Format()
		if target, ok := d.TargetAt(at); ok && len(d.References(target)) == 0 {
			t.Errorf("%s is not among its own references", target.Name)
		} else if ok {
			_ = d.CheckRename(target, "renamed") // it may well refuse
		}
	})
}
