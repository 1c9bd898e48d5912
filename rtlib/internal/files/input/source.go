package input

import (
	"io"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Source is a file to read.
type Source struct {
	// Name is shown in messages, and its extension names the format where the
	// contents do not. "-" is standard input.
	Name string
	// Reader has the contents. If it is nil, the file Name is opened.
	Reader io.Reader
	// Team supplies the threads. Reading panics as Poll does if it is stopped.
	Team *work.Team
	// Ranks, if not nil, all read this regular file at once, and may divide its lines.
	Ranks *collective.Group
	// Progress, if not nil, is told how many bytes have been read, and of how
	// many, or -1. Calls do not overlap.
	Progress func(done, total int64)
	// Decode, if not nil, returns as UTF-8 the text that r has in an encoding.
	Decode func(r io.Reader, encoding string) (io.ReadCloser, error)
	// Unpack, if not nil, returns what the command makes of a packed file: a line with the extension
	// of the contents and whether they are surely a table with a header, and then those.
	Unpack func(r io.Reader, name string, args Arguments) (io.ReadCloser, error)
	// Beside is the path next to which the files that belong with this one lie, if it is not Name.
	Beside string
	// Arguments are what the program has said about the file.
	Arguments
}

// A Purpose is what a file is being read for.
type Purpose int

// The purposes.
const (
	AsMatrix    Purpose = iota // any shape
	AsGraph                    // a square matrix whose vertices keep their numbers
	AsLabelled                 // a square matrix whose vertices are in the order of their names
	AsBipartite                // as that, with sources and targets numbered apart
	AsItIs                     // whichever of the first three the file seems to be
)

// WantsNames reports whether vertices are to be numbered by their names.
func (p Purpose) WantsNames() bool { return p == AsLabelled || p == AsBipartite }
