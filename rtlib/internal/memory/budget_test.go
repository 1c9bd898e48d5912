package memory

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

func TestBudget(t *testing.T) {
	const words = 1 << 17 // a mebibyte
	r := Request{Budget: NewBudget(3 << 20), Rows: words, Cols: 1}
	for range 10 {
		if _, err := Make[uint64](r, words); err != nil {
			t.Fatalf("garbage was charged: %v", err)
		}
	}
	var held [3][]uint64
	for i := range held {
		var err error
		if held[i], err = Make[uint64](r, words); err != nil {
			t.Fatal(err)
		}
	}
	_, err := Make[uint64](r, words)
	if !errors.Is(err, fault.ErrMemory) || !strings.Contains(err.Error(), "this call holds 3.0 MiB and its limit is 3.0 MiB") {
		t.Errorf("a fourth array gave %v", err)
	}
	r.Budget.Release(held[0])
	if !r.Budget.Adopt(held[0]) || r.Budget.Adopt(make([]uint64, words)) {
		t.Error("releasing one array should make room for just one")
	}
	runtime.KeepAlive(held)
}
