package market

import (
	"bufio"
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

// Write writes m in the coordinate layout.
func Write(w *bufio.Writer, m listing.Graph) error {
	rows, cols := m.Size()
	field := "integer"
	if m.IsFloat() {
		field = "real"
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, rows, cols, m.CountListed())
	return listing.WriteEntries(w, m, 1, true)
}
