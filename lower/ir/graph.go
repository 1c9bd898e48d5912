package ir

import "slices"

// Link rebuilds Funcs and Semirings from what Main and Exports can reach, and
// finds the functions that recurse, by Tarjan's algorithm.
func (p *Program) Link() {
	l := &linker{program: p, order: make(map[*Func]int)}
	p.Funcs, p.Semirings = nil, nil
	for _, root := range p.Roots() {
		l.visit(root)
	}
}

// Roots returns the functions that are called from outside the program.
func (p *Program) Roots() []*Func {
	if p.Main != nil {
		return []*Func{p.Main}
	}
	return p.Exports
}

type linker struct {
	program *Program
	order   map[*Func]int // of the first visit, from 1; done once its cycle is complete
	stack   []*Func
}

const done = int(^uint(0) >> 1)

// visit returns the earliest unfinished function that f reaches.
func (l *linker) visit(f *Func) (earliest int) {
	if n := l.order[f]; n != 0 {
		return n
	}
	own, base := len(l.order)+1, len(l.stack)
	l.order[f], l.stack, earliest = own, append(l.stack, f), done
	useRing := func(r *Ring) {
		if r == nil || r.Declared == nil || slices.Contains(l.program.Semirings, r.Declared) {
			return
		}
		l.program.Semirings = append(l.program.Semirings, r.Declared)
		for _, g := range slices.Concat(r.Declared.Plus[:], r.Declared.Times[:]) {
			l.visit(g)
		}
	}
	for s := range Stmts(f.Body) {
		useRing(s.Ring)
		for x := range s.X.All() {
			useRing(x.Ring)
			if x.Op == Call {
				earliest = min(earliest, l.visit(x.Func))
			}
		}
	}
	if earliest < own {
		return earliest
	}
	for _, g := range l.stack[base:] {
		if l.order[g], g.Cycle = done, 0; earliest == own {
			g.Cycle = own
		}
		l.program.Funcs = append(l.program.Funcs, g)
	}
	l.stack = l.stack[:base]
	return done
}
