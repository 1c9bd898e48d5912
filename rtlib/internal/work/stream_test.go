package work

import (
	"context"
	"errors"
	"io"
	"testing"
)

// stopper stops a team as soon as it is used, and then stalls as its pipe does.
type stopper struct {
	team *Team
	io.Reader
	io.Writer
}

func (s stopper) Read(p []byte) (int, error) {
	s.team.Stop(context.Canceled)
	return s.Reader.Read(p)
}

func (s stopper) Write(p []byte) (int, error) {
	s.team.Stop(context.Canceled)
	return s.Writer.Write(p)
}

func TestAnAbandonedReadLosesNothing(t *testing.T) {
	out, in := io.Pipe()
	first := NewTeam()
	r := &Reader{From: stopper{team: first, Reader: out}, Team: first}
	if _, err := r.Read(make([]byte, 8)); !errors.Is(err, context.Canceled) {
		t.Fatalf("a stalled read gave %v", err)
	}
	go func() {
		io.WriteString(in, "late ")
		io.WriteString(in, "news")
		in.Close()
	}()
	r.Team = TeamFor(context.Background())
	if got, err := io.ReadAll(r); string(got) != "late news" || err != nil {
		t.Errorf("the next team read %q, %v", got, err)
	}
}

func TestAStalledWriteIsAbandoned(t *testing.T) {
	out, in := io.Pipe()
	defer out.Close()
	team := NewTeam()
	w := team.Writer(stopper{team: team, Writer: in})
	for range 2 {
		if _, err := w.Write([]byte("unread")); !errors.Is(err, context.Canceled) {
			t.Errorf("a stalled write gave %v", err)
		}
	}
}

func TestThreadsComeFromTheContext(t *testing.T) {
	for n, want := range map[int]int{1: 1, 0: allThreads(), -1: allThreads(), 1 << 20: allThreads()} {
		if got := TeamFor(WithThreads(t.Context(), n)).Size(); got != want {
			t.Errorf("asking for %d threads gave %d, want %d", n, got, want)
		}
	}
}
