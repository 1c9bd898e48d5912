package parts

import (
	"errors"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Agree runs a step that makes no collective call. If a fault stops it on any rank,
// that of the lowest such rank is raised on all.
func Agree(env *store.Env, step func()) {
	each(env, func() struct{} { step(); return struct{}{} })
}

// each is Agree that returns every rank's result. T must hold no pointers.
func each[T any](env *store.Env, step func() T) []T {
	type outcome struct {
		value T
		trouble
	}
	var mine outcome
	failure := attempt(func() { mine.value = step() })
	mine.trouble = failure.trouble
	outcomes := collective.Each(env.Ranks, mine)
	if first := slices.IndexFunc(outcomes, func(o outcome) bool { return o.trouble != none }); first >= 0 {
		text := collective.Share(env.Ranks, []byte(failure.at+"\x00"+failure.message), first)
		failure.trouble = outcomes[first].trouble
		failure.at, failure.message, _ = strings.Cut(string(text), "\x00")
		failure.raise()
	}
	values := make([]T, len(outcomes))
	for r, o := range outcomes {
		values[r] = o.value
	}
	return values
}

// A trouble is a sort of fault.
type trouble uint8

const (
	none trouble = iota
	overflow
	zeroDivisor
	needFloats
	unclassed // a *fault.Error; those that follow are in the order of classes
)

var classes = []error{fault.ErrMemory, fault.ErrOverflow, fault.ErrArgument, fault.ErrFile}

// A mishap is a fault in a form that can be sent.
type mishap struct {
	trouble
	at, message string
}

// attempt lets any other panic through. Nothing recovers from those, so they end the job.
func attempt(step func()) (m mishap) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case fault.Overflow:
			m = mishap{trouble: overflow, at: string(p)}
		case fault.ZeroDivisor:
			m = mishap{trouble: zeroDivisor, at: string(p)}
		case algebra.NeedFloats:
			m = mishap{trouble: needFloats}
		case *fault.Error:
			class := slices.IndexFunc(classes, func(class error) bool { return errors.Is(p, class) })
			m = mishap{unclassed + trouble(class+1), p.At, p.Error()}
		default:
			panic(p)
		}
	}()
	step()
	return m
}

func (m mishap) raise() {
	err := errors.New(m.message)
	switch m.trouble {
	case overflow:
		panic(fault.Overflow(m.at))
	case zeroDivisor:
		panic(fault.ZeroDivisor(m.at))
	case needFloats:
		panic(algebra.NeedFloats{})
	case unclassed:
	default:
		err = fault.As(classes[m.trouble-unclassed-1], err)
	}
	panic(&fault.Error{At: m.at, Err: err})
}
