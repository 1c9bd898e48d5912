// Package heap is a priority queue of indices, for the searches inside kernels.
package heap

// A Heap gives up its indices by rising priority, and equals by rising index.
// The zero Heap is empty, and so is h[:0].
type Heap []int64

// Push adds an index, even if it is there already.
func (h *Heap) Push(priority int32, index uint32) {
	key, s := int64(priority)<<32|int64(index), append(*h, 0)
	at := len(s) - 1
	for ; at > 0 && s[(at-1)/2] > key; at = (at - 1) / 2 {
		s[at] = s[(at-1)/2]
	}
	s[at], *h = key, s
}

// Pop removes the first index. The heap must not be empty.
func (h *Heap) Pop() (priority int32, index uint32) {
	s := *h
	first, key, at := s[0], s[len(s)-1], 0
	for child := 1; child < len(s)-1; child = 2*at + 1 {
		if s[child+1] < s[child] {
			child++
		}
		if s[child] >= key {
			break
		}
		s[at], at = s[child], child
	}
	s[at], *h = key, s[:len(s)-1]
	return int32(first >> 32), uint32(first)
}
