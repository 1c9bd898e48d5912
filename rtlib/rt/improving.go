package rt

// Improving is the value of x, a Product in a semiring whose ⊕ chooses. It may
// have the semiring's zero wherever ⊕ would choose the entry of best.
func (r *Task) Improving(at Pos, x Operand, best *Matrix) *Matrix {
	if p, ok := x.(pendingProduct); ok {
		return r.within(p.at, func() *Matrix { return p.Improving(best) })
	}
	return r.Eval(x)
}
