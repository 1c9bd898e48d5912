package job

import (
	"errors"
	"io"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
)

// Relay returns a reader that gives every rank what the first reads from r. The
// others' r is not used. All must read the same amount, between the same collectives.
func Relay(g *collective.Group, r io.Reader) io.Reader {
	return &relay{group: g, from: r, buffer: make([]byte, 1<<18)}
}

type relay struct {
	group          *collective.Group
	from           io.Reader
	buffer, unread []byte
	err            error // what comes after unread
}

func (r *relay) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.refill()
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *relay) refill() {
	var n int
	var failure []byte
	if r.group.Rank == 0 {
		if n, r.err = r.from.Read(r.buffer); r.err != nil {
			failure = []byte(r.err.Error())
		}
	}
	r.unread = collective.Share(r.group, r.buffer[:n], 0)
	switch text := string(collective.Share(r.group, failure, 0)); {
	case text == io.EOF.Error():
		r.err = io.EOF
	case text != "" && r.err == nil:
		r.err = errors.New(text)
	}
}
