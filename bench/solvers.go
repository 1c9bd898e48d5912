package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/solvers"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A system is a matrix by rows, from which each timed call gets a copy that has no factors yet.
type system struct {
	name, path       string
	rows, cols       int
	offsets, columns []int
	values, side     []float64
	isSymmetric      bool
}

func (b *bench) system(name string, m *rtlib.Matrix) *system {
	s := &system{name: name, path: filepath.Join(b.dir, name+".npz"), isSymmetric: must(solvers.IsSymmetric(ctx, m)) == 1}
	var err error
	s.offsets, s.columns, s.values, err = rtlib.CompressedRows[float64](m)
	check(err)
	s.rows, s.cols = m.Dims()
	s.side = randomFloats(s.rows, 1)
	check(m.Save(ctx, s.path))
	return s
}

func (b *bench) systems() (all []*system) {
	plane, solid := must(solvers.Grid(ctx, 316, 2)), must(solvers.Grid(ctx, 32, 3))
	all = []*system{
		b.system("Poisson 100²", must(solvers.Grid(ctx, 100, 2))), b.system("Poisson 316²", plane),
		b.system("Helmholtz 316²", must(solvers.Shifted(ctx, plane, -0.05))), b.system("Drift 316²", must(solvers.Drifting(ctx, plane))),
		b.system("Poisson 32³", solid), b.system("Helmholtz 32³", must(solvers.Shifted(ctx, solid, -0.5))),
	}
	if *matrices != "" {
		for _, path := range must(filepath.Glob(filepath.Join(*matrices, "*.mtx"))) {
			all = append(all, b.system(strings.TrimSuffix(filepath.Base(path), ".mtx"), must(solvers.WithValues(ctx, must(rtlib.Load(ctx, path))))))
		}
	}
	return all
}

type solverJob func(ctx context.Context, a, b *rtlib.Matrix) (*rtlib.Matrix, error)

// best returns the best time of a job, and its answer.
func (s *system) best(job solverJob) (best ms, answer *rtlib.Matrix, err error) {
	best = ms(math.Inf(1))
	runtime.GC()
	for turn, spent := 0, ms(0); err == nil && (turn < 2 || spent < 500); turn++ {
		a, b := must(rtlib.FromCompressedRows(s.cols, s.offsets, s.columns, s.values)), rtlib.Column(s.side...)
		took := once(func() { answer, err = job(ctx, a, b) })
		best, spent = min(best, took), spent+took
	}
	return best, answer, err
}

// solvers times solve, eigs and svd beside SciPy, and then solve beside CHOLMOD and beside a plain iteration.
func (b *bench) solvers() {
	p, version := startPeer("solvers/peer.py")
	if p == nil {
		fmt.Println("\nThe solvers section is left out: it needs python3-scipy.")
		return
	}
	defer p.stop()
	all := b.systems()
	isDefinite := func(s *system) bool {
		return s.isSymmetric && b.native != nil && b.native.Cholesky(s.offsets, s.columns, s.values, s.side) > 0
	}
	for _, j := range []struct {
		title, peer string
		ours        solverJob
		suits       func(*system) bool
	}{
		{"solve beside splu", "solved", solvers.Solved, func(s *system) bool { return s.rows == s.cols }},
		{"A hundred implicit steps beside splu", "stepped", solvers.Stepped, func(s *system) bool { return strings.HasPrefix(s.name, "Poisson") }},
		{"The six largest eigenpairs beside eigsh", "largest", solvers.Largest, func(s *system) bool { return s.isSymmetric }},
		{"The six smallest beside eigsh with a shift of 0", "smallest", solvers.Smallest, isDefinite},
		{"Six singular triplets beside svds", "singular", solvers.Singular, func(s *system) bool { return !s.isSymmetric }},
	} {
		heading(j.title+" of "+version+", ms", "Matrix", "Rows", "bl2go", "SciPy", "Ratio", "Error", "SciPy's error")
		var ratios []ratio
		for _, s := range all {
			if !b.rows.MatchString(j.peer+", "+s.name) || !j.suits(s) {
				continue
			}
			ours, answer, err := s.best(j.ours)
			if err != nil {
				row(s.name, s.rows, "refused", "", "", regexp.MustCompile(`is singular[^,]*`).FindString(err.Error()), "")
				continue
			}
			column, found := filepath.Join(b.dir, "column.npy"), filepath.Join(b.dir, "answer.npy")
			check(rtlib.Column(s.side...).Save(ctx, column))
			check(answer.Save(ctx, found))
			var seconds ms
			var theirError, ourError float64
			must(fmt.Fprintf(p.requests, "%s\t%s\t%s\t%s\n", j.peer, s.path, column, found))
			must(fmt.Fscanln(p.answers, &seconds, &theirError, &ourError))
			if !(ourError < max(1e-10, theirError)) {
				panic(fmt.Sprintf("%s on %s: the error is %v", j.title, s.name, ourError))
			}
			if seconds > 0 {
				ratios = append(ratios, ours.over(1000*seconds))
			}
			row(s.name, s.rows, ours, 1000*seconds, ours.over(1000*seconds), fmt.Sprintf("%.0e", ourError), fmt.Sprintf("%.0e", theirError))
		}
		row("**Geometric mean**", "", "", "", geometricMean(ratios), "", "")
	}
	b.besideCholmod(slices.DeleteFunc(all, func(s *system) bool { return !b.rows.MatchString("cholmod, "+s.name) || !isDefinite(s) }))
	b.katz()
}

func (b *bench) besideCholmod(definite []*system) {
	if len(definite) == 0 {
		return
	}
	// det always factors, and a profile says into how many entries.
	program := filepath.Join(b.dir, "fill.bl")
	check(os.WriteFile(program, []byte("printM(det(load(arg(0)) .* 1.1));\n"), 0o666))
	heading("solve beside CHOLMOD, ms", "Matrix", "bl2go", "CHOLMOD", "Ratio", "Entries of L", "CHOLMOD's", "Ratio")
	for _, s := range definite {
		ours, _, _ := s.best(solvers.Solved)
		var theirFill float64
		theirs := race(func() { theirFill = b.native.Cholesky(s.offsets, s.columns, s.values, s.side) })[0]
		profile := must(exec.Command("go", "-C", "..", "run", "./cmd/bl2go", "run", "-profile", program, s.path).CombinedOutput())
		fill := must(strconv.ParseFloat(string(regexp.MustCompile(`factors with (\d+)`).FindSubmatch(profile)[1]), 64))
		row(s.name, ours, theirs, ours.over(theirs), int(fill), int(theirFill), ratio(fill/theirFill))
	}
}

func (b *bench) katz() {
	heading("Katz's centrality, ms", "Graph", "By solve", "By rounds", "Ratio")
	for _, make := range []func() *graphs.Graph{func() *graphs.Graph { return graphs.Kronecker(*scale + 2) }, func() *graphs.Graph { return graphs.Uniform(*scale+2, 4) }} {
		if !b.rows.MatchString("katz") {
			return
		}
		in := b.input(make())
		g := in.fresh(false)
		alpha := must(solvers.Fade(ctx, g))
		var direct, plain *rtlib.Matrix
		t := race(func() { direct = must(solvers.KatzBySolve(ctx, g, alpha)) }, func() { plain = must(solvers.KatzByRounds(ctx, g, alpha)) })
		agree("katz", sumOf(direct), sumOf(plain))
		row(in.Name, t[0], t[1], t[0].over(t[1]))
	}
}
