package optimise

import (
	"slices"
	"testing"
)

func TestPassesRunInAnOrderThatMeetsEveryConstraint(t *testing.T) {
	constrained := make(map[string]bool)
	place := func(name string) int {
		k := slices.IndexFunc(Passes, func(p Pass) bool { return p.Name == name })
		if k < 0 {
			t.Fatalf("passOrder names %s, which is not a pass", name)
		}
		constrained[name] = true
		return k
	}
	for _, c := range passOrder {
		if place(c.first) >= place(c.then) {
			t.Errorf("%s must come before %s: %s", c.first, c.then, c.because)
		}
	}
	for _, p := range Passes {
		if !constrained[p.Name] {
			t.Errorf("passOrder does not say why %s runs where it does", p.Name)
		}
	}
}
