package drawing

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

type point struct{ x, y float64 }

// A graph lists the neighbours of each vertex, in either direction.
type graph [][]int32

// search returns the vertices that start reaches, nearest first, and gives them their hops. Those must be -1 beforehand.
func (g graph) search(start int32, hops []int32) []int32 {
	queue := []int32{start}
	hops[start] = 0
	for k := 0; k < len(queue); k++ {
		for _, u := range g[queue[k]] {
			if hops[u] < 0 {
				hops[u], queue = hops[queue[k]]+1, append(queue, u)
			}
		}
	}
	return queue
}

// A spring wants two vertices so many edges apart.
type spring struct {
	a, b             int32
	length, strength float32
}

// layOut places the vertices so that an edge is about 1 long, with the components on shelves, and returns the far corner.
func (g graph) layOut(poll func()) (places []point, size point) {
	places = make([]point, len(g))
	hops, met := slices.Repeat([]int32{-1}, len(g)), slices.Repeat([]int32{-1}, len(g))
	type box struct {
		members []int32
		size    point
	}
	var boxes []box
	area, widest, random := 0.0, 0.0, rand.New(rand.NewPCG(1, 1))
	for v := range int32(len(g)) {
		if met[v] < 0 {
			members := g.search(v, met)
			relax(g.springs(members, hops, random), members, places, random, poll)
			b := box{members, straighten(members, places)}
			boxes, area, widest = append(boxes, b), area+b.size.x*b.size.y, max(widest, b.size.x)
		}
	}
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.size.y, a.size.y) })
	var corner point
	for _, b := range boxes {
		if corner.x+b.size.x > max(widest, 1.25*math.Sqrt(area))+1e-9 {
			corner = point{0, size.y}
		}
		for _, v := range b.members {
			places[v] = point{places[v].x + corner.x, places[v].y + corner.y}
		}
		corner.x += b.size.x
		size = point{max(size.x, corner.x), max(size.y, corner.y+b.size.y)}
	}
	return places, size
}

// springs joins every pair of a small component. In a large one, a few vertices stand for the others at a distance.
func (g graph) springs(members, hops []int32, random *rand.Rand) (all []spring) {
	n := len(members)
	pivots := slices.Clone(members)
	random.Shuffle(n, func(i, j int) { pivots[i], pivots[j] = pivots[j], pivots[i] })
	pivots = pivots[:min(n, 1_200_000/n)]
	for _, a := range pivots {
		reached := g.search(a, hops)
		for _, b := range reached[1:] {
			if d := float32(hops[b]); len(pivots) < n || a < b {
				all = append(all, spring{a, b, d, 1 / (d * d)})
			}
		}
		for _, b := range reached {
			hops[b] = -1
		}
	}
	for _, a := range members {
		for _, b := range g[a] {
			if a < b && len(pivots) < n {
				all = append(all, spring{a, b, 1, 1})
			}
		}
	}
	return all
}

// relax lowers the stress by Zheng, Pawar and Goodman's method: one spring after another, in steps that shrink.
func relax(springs []spring, members []int32, places []point, random *rand.Rand, poll func()) {
	longest := float32(1)
	for _, s := range springs {
		longest = max(longest, s.length)
	}
	for _, v := range members {
		places[v] = point{random.Float64(), random.Float64()}
	}
	const rounds = 30
	first := float64(longest * longest)
	for round := range rounds {
		poll()
		if round < 3 || len(springs) < 100_000 {
			random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		}
		step := first * math.Pow(0.02/first, float64(round)/(rounds-1))
		for _, s := range springs {
			a, b := &places[s.a], &places[s.b]
			dx, dy := a.x-b.x, a.y-b.y
			share := min(1, step*float64(s.strength)) * (1 - float64(s.length)/math.Sqrt(dx*dx+dy*dy+1e-12)) / 2
			a.x, a.y, b.x, b.y = a.x-share*dx, a.y-share*dy, b.x+share*dx, b.y+share*dy
		}
	}
}

// straighten turns a component so that it needs the least room, lying down, and moves it into a box at the origin.
func straighten(members []int32, places []point) (size point) {
	const margin = 0.5
	turned := func(p point, sin, cos float64) point { return point{cos*p.x + sin*p.y, cos*p.y - sin*p.x} }
	var low point
	var bestSin, bestCos float64
	for degrees := 0.0; degrees < 180; degrees++ {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		from, to := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
		for _, v := range members {
			p := turned(places[v], sin, cos)
			from, to = point{min(from.x, p.x), min(from.y, p.y)}, point{max(to.x, p.x), max(to.y, p.y)}
		}
		if box := (point{to.x - from.x + 2*margin, to.y - from.y + 2*margin}); box.x >= box.y && (size.x == 0 || box.x*box.y < size.x*size.y) {
			size, low, bestSin, bestCos = box, from, sin, cos
		}
	}
	for _, v := range members {
		p := turned(places[v], bestSin, bestCos)
		places[v] = point{p.x - low.x + margin, p.y - low.y + margin}
	}
	return size
}
