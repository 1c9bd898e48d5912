package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"
)

var ctx = context.Background()

// ms is a time in milliseconds; 0 stands for one that was not measured.
type ms float64

func (t ms) String() string {
	switch {
	case t == 0:
		return "-"
	case t < 10:
		return fmt.Sprintf("%.2f", float64(t))
	case t < 100:
		return fmt.Sprintf("%.1f", float64(t))
	}
	return fmt.Sprintf("%.0f", float64(t))
}

type ratio float64

func (t ms) over(peer ms) ratio {
	if peer == 0 {
		return 0
	}
	return ratio(t / peer)
}

func (r ratio) String() string {
	if r == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2fx", float64(r))
}

func geometricMean(ratios []ratio) ratio {
	if len(ratios) == 0 {
		return 0 // prints as a gap, where 1 would claim a tie
	}
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(float64(r))
	}
	return ratio(math.Exp(sum / float64(len(ratios))))
}

func once(f func()) ms {
	start := time.Now()
	f()
	return ms(time.Since(start).Seconds() * 1000)
}

// race returns the best time of each contender. They take turns, at least three
// and for about half a second each.
func race(contenders ...func()) []ms {
	best := make([]ms, len(contenders))
	runtime.GC()
	for turn, spent := 0, ms(0); turn < 3 || spent < 500*ms(len(contenders)) && turn < 200; turn++ {
		for k, f := range contenders {
			t := once(f)
			if spent += t; turn == 0 || t < best[k] {
				best[k] = t
			}
		}
	}
	return best
}

// inRounds returns the best times of each row of a table, for ratios that must be known to a few per cent.
// A busy spell of the machine lasts many seconds, so each row's turns are spread over the whole table's time.
func inRounds(rows []func() []ms) (best [][]ms) {
	const rounds = 12
	for _, measure := range rows {
		best = append(best, measure())
	}
	for range rounds - 1 {
		for r, measure := range rows {
			for k, t := range measure() {
				best[r][k] = min(best[r][k], t)
			}
		}
	}
	return best
}

func withThreads(n int, f func()) func() {
	return func() {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(n))
		f()
	}
}

// allocated returns how many objects and bytes f allocates.
func allocated(f func()) (objects, bytes uint64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.Mallocs - before.Mallocs, after.TotalAlloc - before.TotalAlloc
}

func heading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

func row(cells ...any) {
	for _, cell := range cells {
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b))+1e-12
}

func agree(what string, got, want float64) {
	if !near(got, want) || math.IsInf(got-want, 0) {
		panic(fmt.Sprintf("%s: got %v, want %v", what, got, want))
	}
}

// agreeOn checks every entry of m, row by row.
func agreeOn[T int64 | float64](what string, m *rtlib.Matrix, want []T) {
	rows, cols := m.Dims()
	agree(what+", entries", float64(rows*cols), float64(len(want)))
	for k, x := range want {
		if got := m.At(k/cols, k%cols); got != float64(x) {
			agree(fmt.Sprintf("%s, entry %d", what, k), got, float64(x))
		}
	}
}

func sumOf(m *rtlib.Matrix) (sum float64) {
	for e := range m.NonZeros() {
		sum += e.Value
	}
	return sum
}
