package console

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// IsTerminal reports whether f looks like a terminal.
func IsTerminal(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// A Progress is a line that shows how far some work is. It appears only once that has taken a while.
type Progress struct {
	to   io.Writer
	what string

	mu    sync.Mutex
	next  time.Time
	shown bool
}

// NewProgress starts the clock.
func NewProgress(to io.Writer, what string) *Progress {
	return &Progress{to: to, what: what, next: time.Now().Add(300 * time.Millisecond)}
}

// Bytes shows that done bytes have been read, of total or of an unknown -1.
func (p *Progress) Bytes(done, total int64) {
	text := memory.FormatSize(float64(done))
	if total > 0 {
		text += fmt.Sprintf(" (%d%%)", 100*done/total)
	}
	p.show(text, done == total)
}

// Share shows that so much is done, from 0 to 1. p may be nil, and any goroutine may call it.
func (p *Progress) Share(done float64) {
	if p != nil {
		p.show(fmt.Sprintf("%.0f%%", 100*min(done, 1)), false)
	}
}

func (p *Progress) show(text string, isLast bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Now().After(p.next) || p.shown && isLast {
		p.next, p.shown = time.Now().Add(100*time.Millisecond), true
		fmt.Fprintf(p.to, "\r\x1b[K%s: %s", p.what, text)
	}
}

// Clear removes the line. p may be nil.
func (p *Progress) Clear() {
	if p != nil && p.shown {
		fmt.Fprint(p.to, "\r\x1b[K")
	}
}
