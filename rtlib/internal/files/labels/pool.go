package labels

import (
	"cmp"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
)

// Pool adds the names in the tables of g's other ranks, so that Rank gives the same on all. g may be nil.
func (t *Table) Pool(g *collective.Group) error {
	if g == nil {
		return nil
	}
	type entry struct{ length, line int }
	var entries []entry
	var text []byte
	for s := range t.shards {
		for _, at := range t.shards[s].slots {
			if at.id != 0 {
				name := t.shards[s].names.At(int(at.id - 1))
				entries, text = append(entries, entry{len(name), int(at.line)}), append(text, name...)
			}
		}
	}
	// A rank at a time, since most names are on several.
	var err error
	for from := range g.Size {
		theirs, names := collective.Share(g, entries, from), collective.Share(g, text, from)
		if from == g.Rank || err != nil {
			continue
		}
		batch, token := t.NewBatch(), new(uint32)
		for _, e := range theirs {
			err, names = cmp.Or(err, batch.Add(names[:e.length], e.line, token)), names[e.length:]
		}
		err = cmp.Or(err, batch.Close())
	}
	return spread.FirstError(g, err)
}
