package memory

import (
	"unsafe"
	"weak"
)

// A ledger counts bytes that have been promised, and arrays that may still be
// alive. It does not keep them so.
type ledger struct {
	promised int64
	arrays   map[uintptr]loan // by address, which Go's heap does not change
	lent     int64            // the sum of their loans
	pruneAt  int              // the number of arrays at which to look for dead ones
}

// A loan is what an array counts for.
type loan struct {
	start         weak.Pointer[byte]
	length, bytes int
}

func (l *ledger) total() float64 { return float64(l.promised + l.lent) }

func addressOf(array []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(array))) }

func (l *ledger) add(array []byte) {
	if l.arrays == nil {
		l.arrays = map[uintptr]loan{}
	}
	if len(l.arrays) >= l.pruneAt {
		l.revalue(nil)
	}
	l.remove(array) // whatever lived there before
	l.arrays[addressOf(array)] = loan{weak.Make(&array[0]), len(array), len(array)}
	l.lent += int64(len(array))
}

func (l *ledger) remove(array []byte) {
	l.lent -= int64(l.arrays[addressOf(array)].bytes)
	delete(l.arrays, addressOf(array))
}

// revalue drops the arrays that have been collected. If worth is not nil, it says
// what each of the others counts for from now on.
func (l *ledger) revalue(worth func(array []byte) int) {
	for address, entry := range l.arrays {
		l.lent -= int64(entry.bytes)
		if start := entry.start.Value(); start == nil {
			entry.bytes = 0
		} else if worth != nil {
			entry.bytes = worth(unsafe.Slice(start, entry.length))
		}
		l.lent += int64(entry.bytes)
		if l.arrays[address] = entry; entry.bytes == 0 {
			delete(l.arrays, address)
		}
	}
	l.pruneAt = 2*len(l.arrays) + 64
}
