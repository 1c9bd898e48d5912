package memory

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// A Budget bounds the arrays that one call has made and still holds. A nil
// Budget bounds nothing, and nor does the zero one.
type Budget struct {
	limit float64
	drawn atomic.Bool // the call has been granted a large array

	mu sync.Mutex
	ledger
}

// NewBudget returns a budget of that many bytes, or with no bound if that is 0.
func NewBudget(bytes int64) *Budget { return &Budget{limit: float64(bytes)} }

func (b *Budget) isBounded() bool { return b != nil && b.limit > 0 }

// End notes that the call has let go of its arrays, so that a collection may free them.
func (b *Budget) End() {
	if b.drawn.Load() {
		process.futile.Store(nil)
	}
}

// reserve promises the bytes, or says what stands in their way.
func (b *Budget) reserve(bytes float64) (obstacle string) {
	if !b.isBounded() {
		return ""
	}
	if bytes > b.limit {
		return "this call's limit is " + FormatSize(b.limit)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	fits := func() bool { return b.total()+bytes <= b.limit }
	if !fits() {
		b.revalue(nil)
	}
	if !fits() {
		// Only a collection can tell which of the arrays the call has let go.
		runtime.GC()
		b.revalue(nil)
	}
	if !fits() {
		return fmt.Sprintf("this call holds %s and its limit is %s", FormatSize(b.total()), FormatSize(b.limit))
	}
	b.promised += int64(bytes)
	return ""
}

func (b *Budget) settle(bytes float64, array []byte) {
	if b != nil && len(array) >= slight {
		b.drawn.Store(true)
	}
	if !b.isBounded() {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.promised -= int64(bytes); len(array) > 0 {
		b.add(array)
	}
}

// Release stops charging for an array that the call has set aside for later use.
func (b *Budget) Release(words []uint64) {
	if !b.isBounded() {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.remove(bytesOf(words))
}

// Adopt charges for an array that already exists, and reports whether it fits.
func (b *Budget) Adopt(words []uint64) bool {
	bytes := 8 * float64(len(words))
	if b.reserve(bytes) != "" {
		return false
	}
	b.settle(bytes, bytesOf(words))
	return true
}

// Limit returns the most that the call may hold.
func (b *Budget) Limit() int64 {
	if b.isBounded() {
		return min(int64(b.limit), Limit())
	}
	return Limit()
}
