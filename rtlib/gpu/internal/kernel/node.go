package kernel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
)

// An Op is what a Node does: one of these, or else an operator of the host's.
type Op uint8

// The steps of a plan that are no function of two words.
const (
	place Op = iota // the number of the entry
	constant
	choose
	loadWord
	loadFlag
	storeWord
	storeFlag
	addToSum
	argument // of a function; its Word says which
)

// The operators that only plans have, which are in prelude.h.
const (
	Same       Op = argument + 1 + iota
	BitAt         // bit b, modulo 64, of a
	Within        // a, if that is below b
	Quotient      // of numbers without a sign
	Rest          //
	Transposed    // see Transpose
	firstOfHost
)

type operator struct {
	name    string
	givesUp bool
}

var allOperators = slices.Concat([]operator{
	{name: "place"}, {name: "constant"}, {name: "choose"}, {name: "loadWord"}, {name: "loadFlag"},
	{name: "storeWord"}, {name: "storeFlag"}, {name: "addToSum"}, {name: "argument"},
	{name: "same"}, {name: "bitAt"}, {"within", true}, {name: "quotient"}, {name: "rest"}, {name: "transposed"},
}, operators)

var byName = func() map[string]Op {
	ops := make(map[string]Op)
	for k, o := range allOperators {
		ops[o.name] = Op(k)
	}
	return ops
}()

// Named returns the operator of the algebra.Loops with that Name.
func Named(name string) Op { return byName[name] }

// A Node computes a word for each entry of a matrix.
type Node struct {
	op     Op
	args   []*Node
	word   uint64
	from   *device.Buffer
	weight int  // the steps that it takes, at most
	unsure bool // one of those may give up
}

// An Array is a buffer of entries: words, or a byte for each 0 or 1.
type Array struct {
	*device.Buffer
	Flags bool
}

// Place is the number of the entry, counting row by row.
var Place = &Node{op: place, weight: 1}

// Constant returns the node that is w everywhere.
func Constant(w uint64) *Node { return &Node{op: constant, word: w, weight: 1} }

// Argument returns the first operand of a function or, for 1, its second.
func Argument(k int) *Node { return &Node{op: argument, word: uint64(k)} }

// Apply returns op of one operand or two.
func Apply(op Op, args ...*Node) *Node {
	n := &Node{op: op, args: args, weight: 1, unsure: allOperators[op].givesUp}
	for _, arg := range args {
		n.weight, n.unsure = n.weight+arg.weight, n.unsure || arg.unsure
	}
	return n
}

// Choose returns a where c is not 0, and b elsewhere.
func Choose(c, a, b *Node) *Node { return Apply(choose, c, a, b) }

// Load returns the entries of an array at those places.
func Load(from Array, at *Node) *Node {
	n := Apply(loadWord, at)
	if n.from, n.weight = from.Buffer, n.weight+1; from.Flags { // the extra weight keeps a plan within its inputs
		n.op = loadFlag
	}
	return n
}

// Transpose returns the place, in a matrix, of each entry of its rows×cols transpose.
func Transpose(rows, cols int) *Node {
	return Apply(Transposed, Place, Constant(uint64(rows)<<32|uint64(cols)))
}

// Fits reports whether a plan has room for n.
func (n *Node) Fits() bool { return n.weight <= mostSteps*3/4 }

// Heavier reports whether n takes more steps than m.
func (n *Node) Heavier(m *Node) bool { return n.weight > m.weight }

// MayGiveUp reports whether computing n can leave the queue unsure.
func (n *Node) MayGiveUp() bool { return n.unsure }

// function returns the C for a node that is made from arguments and constants.
func (n *Node) function(name string) string {
	var body strings.Builder
	names := make(map[*Node]string)
	var write func(n *Node) string
	write = func(n *Node) string {
		switch {
		case n.op == argument:
			return [2]string{"a", "b"}[n.word]
		case n.op == constant:
			return fmt.Sprintf("(uint64)%#x", n.word)
		case names[n] == "":
			var args []string
			for _, arg := range n.args {
				args = append(args, write(arg))
			}
			names[n] = fmt.Sprint("r", len(names))
			fmt.Fprintf(&body, "\tuint64 %s = %s;\n", names[n], n.op.call("unsure", args))
		}
		return names[n]
	}
	result := write(n)
	return fmt.Sprintf("FUNCTION uint64 %s(uint64 a, uint64 b, int *unsure) {\n%s\treturn %s;\n}\n", name, &body, result)
}

// call returns the C that applies op to args.
func (op Op) call(unsure string, args []string) string {
	if op == choose {
		return fmt.Sprintf("%s ? %s : %s", args[0], args[1], args[2])
	}
	return fmt.Sprintf("%s(%s, %s, %s)", allOperators[op].name, args[0], args[len(args)-1], unsure)
}
