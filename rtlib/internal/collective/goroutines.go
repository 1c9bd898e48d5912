package collective

import (
	"errors"
	"fmt"
	"sync"
)

// ErrAborted is what a rank of Together panics with when it waits for one that has gone.
var ErrAborted = errors.New("another rank has ended the job")

// Together runs a job whose ranks are goroutines, and waits for them all. Where
// MPI would hang or mix up messages because the ranks are out of step, they panic.
// A panic that a rank does not recover is raised again in the caller.
func Together(size int, run func(g *Group)) {
	m := &meeting{offers: make([]offer, size)}
	m.changed.L = &m.mu
	failures := make([]any, size)
	var ranks sync.WaitGroup
	for rank := range size {
		ranks.Add(1)
		go func() {
			defer ranks.Done()
			defer m.leave()
			defer func() { failures[rank] = recover() }()
			run(NewGroup(member{m, rank}))
		}()
	}
	ranks.Wait()
	var aborted any
	for _, failure := range failures {
		if failure == ErrAborted {
			aborted = failure
		} else if failure != nil {
			panic(failure)
		}
	}
	if aborted != nil {
		panic(aborted)
	}
}

// A meeting is where goroutines show each other their slices.
type meeting struct {
	offers []offer // by rank

	mu             sync.Mutex
	changed        sync.Cond
	waiting, round int
	over           bool // a rank has left
}

// An offer is what one rank brings to a collective.
type offer struct {
	call   string
	pieces [][]byte
}

func (m *meeting) leave() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.over = true
	m.changed.Broadcast()
}

// wait returns once every rank has called it.
func (m *meeting) wait() {
	m.mu.Lock()
	defer m.mu.Unlock()
	round := m.round
	if m.waiting++; m.waiting == len(m.offers) && !m.over {
		m.waiting, m.round = 0, round+1
		m.changed.Broadcast()
	}
	for m.round == round {
		if m.over {
			panic(ErrAborted)
		}
		m.changed.Wait()
	}
}

// A member is the Transport of one goroutine.
type member struct {
	*meeting
	rank int
}

func (m member) Rank() int { return m.rank }
func (m member) Size() int { return len(m.offers) }

// meet shows pieces to the other ranks for as long as any of them is in its read.
func (m member) meet(call string, pieces [][]byte, read func()) {
	m.offers[m.rank] = offer{call, pieces}
	m.wait()
	for r, other := range m.offers {
		if other.call != call {
			panic(fmt.Sprintf("collective: rank %d is in %s while rank %d is in %s", m.rank, call, r, other.call))
		}
	}
	read()
	m.wait()
}

func (m member) take(into []byte, from, piece int) {
	offered := m.offers[from].pieces[piece]
	if len(offered) != len(into) {
		panic(fmt.Sprintf("collective: rank %d expects %d bytes of rank %d, which sends %d", m.rank, len(into), from, len(offered)))
	}
	copy(into, offered)
}

func (m member) AllGather(all []byte, starts []int) {
	m.meet("AllGather", [][]byte{all[starts[m.rank]:starts[m.rank+1]]}, func() {
		for r := range m.offers {
			if r != m.rank {
				m.take(all[starts[r]:starts[r+1]], r, 0)
			}
		}
	})
}

func (m member) AllToAll(send, receive [][]byte) {
	m.meet("AllToAll", send, func() {
		for r := range m.offers {
			m.take(receive[r], r, m.rank)
		}
	})
}

func (m member) Pass(send, receive []byte) {
	m.meet("Pass", [][]byte{send}, func() { m.take(receive, (m.rank+1)%m.Size(), 0) })
}

func (m member) Broadcast(data []byte, root int) {
	m.meet(fmt.Sprint("Broadcast from ", root), [][]byte{data}, func() {
		if m.rank != root {
			m.take(data, root, 0)
		}
	})
}

func (m member) Abort(int) {
	m.leave()
	panic(ErrAborted)
}
