package rt

import "github.com/blastoff-lang/bl2go/rtlib/internal/solver"

// system returns a matrix as the solvers take it, which may leave it a formula.
func (r *Task) system(at Pos, a Operand) solver.System {
	m := r.lazily(a)
	r.at = at
	return r.planner.System(string(at), m)
}

// Det is det(a).
func (r *Task) Det(at Pos, a Operand) float64 { return solver.Det(r.env, r.system(at, a)) }

// Solve is solve(a, b).
func (r *Task) Solve(at Pos, a, b Operand) *Matrix {
	x, y := r.lazily(a), r.operand(at, b)
	return r.planner.Solve(string(at), x, y)
}

// Eigs is eigs(a, k, which).
func (r *Task) Eigs(at Pos, a, k Operand, which ...Operand) (values, vectors *Matrix) {
	end := "largest"
	for _, given := range which {
		end = string(r.text(at, given, "the which of eigs"))
	}
	return solver.Eigs(r.env, r.system(at, a), r.whole(at, k, "the k of eigs"), end)
}

// Eig is eig(a).
func (r *Task) Eig(at Pos, a Operand, taken Taken) (values, vectors *Matrix) {
	return solver.Eig(r.env, r.system(at, a), taken > 1)
}

// Svd is svd(a, k).
func (r *Task) Svd(at Pos, a Operand, k ...Operand) (u, values, v *Matrix) {
	if len(k) == 0 {
		return solver.FullSvd(r.env, r.system(at, a))
	}
	return solver.Svd(r.env, r.system(at, a), r.whole(at, k[0], "the k of svd"))
}

// Qr is qr(a).
func (r *Task) Qr(at Pos, a Operand) (q, upper *Matrix) { return solver.Qr(r.env, r.system(at, a)) }
