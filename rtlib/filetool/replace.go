package filetool

import (
	"io"

	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Replace gives a file new contents as save does. It waits for the disk unless they are derived, and can be made again.
func Replace(path string, text []byte, derived bool) error {
	write := atomicfile.Write
	if derived {
		write = atomicfile.WriteDerived
	}
	return write(work.NewTeam(), path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
