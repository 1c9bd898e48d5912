package ordering

// Guess returns a rough number of terms for eliminating a graph, in a small part of the time that Order takes. The widest
// level of a search stands for a separator. That is fair for a mesh or an expander, and far too much for a tree.
func Guess(g Graph) (terms float64) {
	seen, queue := make([]uint8, g.vertices()), make([]uint32, 0, g.vertices())
	// search visits what has been seen that many times.
	search := func(start uint32, times uint8) (widest int) {
		queue, seen[start] = append(queue[:0], start), times+1
		for from, to := 0, 1; from < to; from, to = to, len(queue) {
			widest = max(widest, to-from)
			for _, v := range queue[from:to] {
				for _, u := range g.neighbours(v) {
					if seen[u] == times {
						queue, seen[u] = append(queue, u), times+1
					}
				}
			}
		}
		return widest
	}
	for v := range uint32(len(seen)) {
		if seen[v] == 0 {
			search(v, 0)
			width := float64(search(queue[len(queue)-1], 1))
			terms += width * width * width
		}
	}
	return terms
}
