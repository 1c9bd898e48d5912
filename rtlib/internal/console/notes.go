package console

import (
	"context"
	"fmt"
	"io"
)

type notesKey struct{}

// WithNotes returns a context under which the notes on saved files go to receive.
func WithNotes(ctx context.Context, receive func(note string)) context.Context {
	return context.WithValue(ctx, notesKey{}, receive)
}

// Note passes on a note, once. If nobody has asked for notes, it writes it to
// fallback, after what has been printed; that may be nil.
func (o *Output) Note(note string, fallback io.Writer) {
	if _, again := o.noted.LoadOrStore(note, true); again {
		return
	}
	if o.notes != nil {
		o.notes(note)
	} else if fallback != nil {
		o.Flush() // a failure will come up again
		fmt.Fprintln(fallback, note)
	}
}
