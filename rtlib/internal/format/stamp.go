package format

import (
	"bytes"
	"fmt"
)

// A stamp is the comment in which save records what a format cannot: the shape
// and kind of a matrix without entries, or with empty rows at its end.
type stamp struct {
	syntax     syntax
	rows, cols int
	float      bool
}

func (s stamp) String() string {
	what, kind := "table", "integer"
	if s.syntax == edgeList {
		what = "edges"
	}
	if s.float {
		kind = "float"
	}
	return fmt.Sprintf("# bl2go %s: %d x %d %s", what, s.rows, s.cols, kind)
}

func parseStamp(comment []byte) (s stamp, ok bool) {
	if !bytes.HasPrefix(comment, []byte("#")) || !bytes.Contains(comment, []byte("bl2go")) {
		return s, false
	}
	var what, kind string
	_, err := fmt.Sscanf(string(comment), "# bl2go %s %d x %d %s", &what, &s.rows, &s.cols, &kind)
	if s.float = kind == "float"; what == "edges:" {
		s.syntax = edgeList
	}
	return s, err == nil && (what == "edges:" || what == "table:") &&
		min(s.rows, s.cols) >= 0 && max(s.rows, s.cols) <= maxDimension
}

// stamp returns the sample's stamp, if it has one.
func (s *sample) stamp() (stamp, bool) {
	for _, ln := range s.comments {
		if st, ok := parseStamp(trim(ln.text)); ok {
			return st, true
		}
	}
	return stamp{}, false
}
