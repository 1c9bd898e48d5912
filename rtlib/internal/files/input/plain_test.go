package input

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

// takeByMatch is TakePlain without its shortcut for short integers.
func takeByMatch(b *Block, e *listing.Entries, p *Pattern, g Grid) {
	for b.More() {
		u, v, value, length := p.Match(b.Data)
		if u, v = u-g.Base, v-g.Base; length == 0 || u >= g.Rows || v >= g.Cols {
			return
		}
		b.Advance(length)
		if e.AddPosition(uint32(u), uint32(v)); p.Values != listing.NoValues {
			e.Add(value)
		}
	}
}

// nearlyPlainLines draws lines of so many numbers, of which a few have a flaw.
func nearlyPlainLines(t *rapid.T, fields int, sep string) string {
	usual := rapid.StringMatching(`0|[1-9][0-9]{0,8}`)
	flawed := rapid.SampledFrom([]string{"", "007", "-3", "+4", "2.5", "1e2", " 6", "7 ", "8:", "/9", "1é", "5" + sep + "5"})
	var text strings.Builder
	for range rapid.IntRange(1, 30).Draw(t, "lines") {
		line := rapid.SliceOfN(usual, fields, fields).Draw(t, "line")
		if k := rapid.IntRange(0, 8*fields).Draw(t, "place"); k/fields == 3 {
			line[k%fields] = flawed.Draw(t, "flaw")
		}
		text.WriteString(strings.Join(line, sep) + rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "end"))
	}
	return text.String()
}

func TestShortIntegersAreReadAsOtherLinesAre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sep := rapid.SampledFrom([]string{" ", "\t", ","}).Draw(t, "separator")
		p := &Pattern{Spacing: Blanks.Spacing(), Values: rapid.SampledFrom([]listing.Kind{listing.NoValues, listing.AsWritten, listing.Integers}).Draw(t, "kind")}
		if sep == "," {
			p.Spacing = Separator(',').Spacing()
		}
		g := Grid{Base: rapid.Uint64Range(0, 1).Draw(t, "base"), Rows: 1 << 30, Cols: 1 << 29}
		fields := 3
		if p.Values == listing.NoValues {
			fields = 2
		}
		text := nearlyPlainLines(t, fields, sep)

		quick, slow := &Block{Data: []byte(text)}, &Block{Data: []byte(text)}
		var got, want listing.Entries
		for slow.More() {
			quick.TakePlain(&got, p, g)
			takeByMatch(slow, &want, p, g)
			if len(quick.Data) != len(slow.Data) || quick.Line != slow.Line || !reflect.DeepEqual(got, want) {
				t.Fatalf("read %v up to line %d, want %v up to line %d", got, quick.Line, want, slow.Line)
			}
			if slow.More() {
				quick.Take()
				slow.Take()
			}
		}
	})
}
