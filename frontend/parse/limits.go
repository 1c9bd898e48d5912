package parse

import "github.com/blastoff-lang/bl2go/frontend/ast"

const (
	// MaxNesting limits how deeply brackets, statements and operators that
	// group to the right may nest.
	MaxNesting = 1000

	// MaxDepth limits the depth of a tree, to which each link in a chain of
	// operators or of `else if` adds one.
	MaxDepth = 10000

	// MaxVertex is the highest vertex of a graph literal, whose side must fit 32 bits.
	MaxVertex = 1<<31 - 2

	maxErrors = 100
)

// nested calls parse one level further in. Every cycle of the parser's
// recursion goes through it.
func nested[N ast.Node](p *parser, parse func() N) N {
	if p.nesting > MaxNesting {
		p.errorf(p.tok.From, "this is nested more than %d levels deep; move a part into a variable or a function", MaxNesting)
		p.giveUp()
		panic(abandon{})
	}
	p.nesting++
	n := parse()
	p.nesting--
	return n
}

// limitDepth refuses a tree that is too deep. Chains are built by loops, so
// nested does not see them.
func (p *parser) limitDepth(n ast.Node, depth int) {
	if depth > MaxDepth {
		p.errorf(start(n), "this chain of operators or `else if` is more than %d deep; split it into several statements", MaxDepth)
		p.giveUp()
		return
	}
	ast.Inspect(n, func(child ast.Node) bool {
		if child != n && !p.gaveUp {
			p.limitDepth(child, depth+1)
		}
		return child == n
	})
}
