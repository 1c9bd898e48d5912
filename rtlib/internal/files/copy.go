package files

import (
	"bufio"
	"io"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Copy writes the bytes of r as Save writes a matrix: to a file, or to w if that
// is not nil, and compressed if name says so.
func Copy(team *work.Team, w io.Writer, name string, r io.Reader) error {
	write, err := formats.Packed(name, func(out *bufio.Writer) error {
		_, err := out.ReadFrom(team.Reader(r))
		return err
	})
	if err == nil {
		err = NewFunnel(nil).writeTo(team, w, name, write)
	}
	if err != nil {
		return inOutput(w, name, err)
	}
	return nil
}
