package store

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

func TestBreakingARulePanicsInTests(t *testing.T) {
	stress.Set("poison")
	defer stress.Set("")
	e, l := NewEnv(work.NewTeam()), Layout{Rows: 4, Cols: 1}
	dense := func() *Matrix { return NewDense(l, []Word{1, 2, 3, 4}) }
	for want, misuse := range map[string]func(){
		"after it was spent": func() { m := dense(); e.Recycle(m); m.Copy() },
		"before Tidy":        func() { m := NewUniform(l); e.Put(m, 1, 0, 5); m.Bounds(); m.CountUnlike(0) },
		"before Settle":      func() { NewList(l, []uint32{2, 0}, nil, 1, true).Read(make([]Word, 4), 0) },
		"before Prepare":     func() { e.Put(dense().Copy(), 0, 0, 9) },
		"view is kept":       func() { e.Set(dense().View(1, 4), 0, 0, 9) },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %s, want a panic that says %q", got, want)
				}
			}()
			misuse()
		}()
	}
}
