package console

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// IsTerminal reports whether f looks like a terminal.
func IsTerminal(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// A Progress is a line that shows how much of a file has been read. It appears
// only once reading has taken a while.
type Progress struct {
	to    io.Writer
	name  string
	next  time.Time
	shown bool
}

// NewProgress starts the clock for a file.
func NewProgress(to io.Writer, name string) *Progress {
	return &Progress{to: to, name: name, next: time.Now().Add(300 * time.Millisecond)}
}

// Update shows that done bytes have been read, of total or of an unknown -1.
func (p *Progress) Update(done, total int64) {
	if time.Now().Before(p.next) && !(p.shown && done == total) {
		return
	}
	p.next, p.shown = time.Now().Add(100*time.Millisecond), true
	fmt.Fprintf(p.to, "\r\x1b[Kloading %s: %s", p.name, memory.FormatSize(float64(done)))
	if total > 0 {
		fmt.Fprintf(p.to, " (%d%%)", 100*done/total)
	}
}

// Clear removes the line.
func (p *Progress) Clear() {
	if p.shown {
		fmt.Fprint(p.to, "\r\x1b[K")
	}
}
