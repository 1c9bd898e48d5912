package sample

import (
	"bytes"
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

// A Stamp is the comment in which save records what a format cannot: the shape
// and kind of a matrix without entries, or with empty rows at its end.
type Stamp struct {
	Edges      bool // and not a table
	Rows, Cols int
	Float      bool
}

func (s Stamp) String() string {
	what, kind := "table", "integer"
	if s.Edges {
		what = "edges"
	}
	if s.Float {
		kind = "float"
	}
	return fmt.Sprintf("# bl2go %s: %d x %d %s", what, s.Rows, s.Cols, kind)
}

func ParseStamp(comment []byte) (s Stamp, ok bool) {
	if !bytes.HasPrefix(comment, []byte("#")) || !bytes.Contains(comment, []byte("bl2go")) {
		return s, false
	}
	var what, kind string
	_, err := fmt.Sscanf(string(comment), "# bl2go %s %d x %d %s", &what, &s.Rows, &s.Cols, &kind)
	s.Edges, s.Float = what == "edges:", kind == "float"
	return s, err == nil && (what == "edges:" || what == "table:") &&
		min(s.Rows, s.Cols) >= 0 && max(s.Rows, s.Cols) <= listing.MaxDimension
}

// Stamp returns the sample's stamp, if it has one.
func (s *Sample) Stamp() (Stamp, bool) {
	for _, ln := range s.Comments {
		if st, ok := ParseStamp(input.Trim(ln.Text)); ok {
			return st, true
		}
	}
	return Stamp{}, false
}
