package kernel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
)

// A plan is a kernel's argument, and OpenCL promises only a kilobyte for those.
const mostSteps, mostInputs, mostOutputs = 64, 16, 6

// CompileFrom is the size from which a plan is worth a kernel of its own. Until that is compiled,
// in the background, the general one gives the same bits. Tests set 0, and then plans wait for theirs.
var CompileFrom = 1 << 18

// A Result is a node, and the array that its entries go to.
type Result struct {
	Node *Node
	To   Array
}

// A Sum is the ⊕ of the entries of a node.
type Sum struct {
	Of    *Node
	Plus  *Node // of two Arguments
	Empty uint64
}

type step struct {
	op      Op
	a, b, c uint8 // earlier steps; but b is the array of a load or a store
}

// A plan is nodes laid out as steps, operands first and each only once.
type plan struct {
	steps           []step
	constants       [mostSteps]uint64
	inputs, outputs []*device.Buffer
	results         []Result
	sum             *Sum
	laid            map[*Node]uint8
}

// Run computes results of that many entries, and a sum unless that is nil, in as few passes as it can.
// Total then gives the sum. Each result's node turns into a load of its array, for the sake of the
// nodes that are built on it.
func (q *Queue) Run(size int, results []Result, sum *Sum) {
	p := new(plan)
	add := func(n *Node, to Array) {
		if !p.add(n, to) {
			q.run(p, size, nil)
			p = new(plan)
			p.add(n, to)
		}
		q.doubts = q.doubts || n.unsure
	}
	for _, r := range results {
		add(r.Node, r.To)
		p.results = append(p.results, r)
	}
	if sum == nil {
		q.run(p, size, nil)
		return
	}
	add(sum.Of, Array{})
	groups := q.groupsToLoop(size)
	if p.sum = sum; groups == 1 {
		q.run(p, size, q.statusArray())
		return
	}
	partials := q.Allocate(8 * groups)
	q.run(p, size, partials)
	last := &plan{sum: sum}
	last.add(Load(Array{Buffer: partials}, Place), Array{})
	q.launch(last, groups, 1, q.statusArray())
	q.Release(partials)
}

// add lays out n and its store, or its sum if to is empty. It reports whether there was room,
// and otherwise leaves p fit only to be run.
func (p *plan) add(n *Node, to Array) bool {
	if p.laid == nil {
		p.laid = make(map[*Node]uint8)
	}
	steps, inputs, outputs := p.steps, p.inputs, p.outputs
	last := step{op: addToSum, a: p.lay(n)}
	if to.Buffer != nil {
		last.op, last.b, p.outputs = storeWord, uint8(len(outputs)), append(outputs, to.Buffer)
	}
	if to.Flags {
		last.op = storeFlag
	}
	if p.steps = append(p.steps, last); len(p.steps) > mostSteps || len(p.inputs) > mostInputs || len(p.outputs) > mostOutputs {
		p.steps, p.inputs, p.outputs = steps, inputs, outputs
		return false
	}
	return true
}

func (p *plan) lay(n *Node) uint8 {
	if k, ok := p.laid[n]; ok {
		return k
	}
	var args [3]uint8
	for k, arg := range n.args {
		args[k] = p.lay(arg)
	}
	if n.op == Same {
		return args[0]
	}
	if n.from != nil {
		if !slices.Contains(p.inputs, n.from) {
			p.inputs = append(p.inputs, n.from)
		}
		args[1] = uint8(slices.Index(p.inputs, n.from))
	} else if len(n.args) == 1 {
		args[1] = args[0]
	}
	k := len(p.steps)
	if k < mostSteps {
		p.constants[k] = n.word
	}
	p.steps, p.laid[n] = append(p.steps, step{n.op, args[0], args[1], args[2]}), uint8(k)
	return uint8(k)
}

func (q *Queue) run(p *plan, size int, sums *device.Buffer) {
	q.launch(p, size, q.groupsToLoop(size), sums)
	for _, r := range p.results {
		*r.Node = *Load(r.To, Place)
	}
}

func (q *Queue) launch(p *plan, size, groups int, sums *device.Buffer) {
	const header = 4
	parameters := make([]uint64, header+mostSteps/2, header+mostSteps/2+mostSteps)
	parameters[0], parameters[1] = uint64(size), uint64(len(p.steps))
	if p.sum != nil {
		parameters[2], parameters[3] = uint64(p.sum.Plus.op), p.sum.Empty
	}
	for k, s := range p.steps {
		parameters[header+k/2] |= (uint64(s.op) | uint64(s.a)<<8 | uint64(s.b)<<16 | uint64(s.c)<<24) << (k % 2 * 32)
	}
	buffers := [2 + mostInputs + mostOutputs]*device.Buffer{q.statusArray(), sums}
	copy(buffers[2:], p.inputs)
	copy(buffers[2+mostInputs:], p.outputs)
	q.Launch(q.kernelFor(p, size), groups, append(parameters, p.constants[:]...), buffers[:]...)
}

func (q *Queue) kernelFor(p *plan, size int) driver.Kernel {
	fold := ""
	if p.sum != nil {
		fold = p.sum.Plus.function("plus") + "#define FOLD(a, b) plus(a, b, &unsure)\n"
	}
	if size >= CompileFrom {
		own := p.source(fold)
		if CompileFrom == 0 {
			return q.Kernel(own)
		}
		if k, ok := q.KernelIfReady(own); ok {
			return k
		}
	}
	if p.sum == nil || p.sum.Plus.isOneOperator() {
		fold = ""
	}
	return q.Kernel(device.Source{Key: "plan " + fold, Text: planText(fold)})
}

// isOneOperator reports whether a function is just an operator on its two arguments, in either order.
func (n *Node) isOneOperator() bool {
	return len(n.args) == 2 && n.args[0].op == argument && n.args[1].op == argument && n.args[0].word != n.args[1].word
}

// source returns the kernel that has p's steps written out. Constants stay arguments, since they change from round to round.
func (p *plan) source(fold string) device.Source {
	key := []byte(fold)
	for _, s := range p.steps {
		key = append(key, byte(s.op), s.a, s.b, s.c)
	}
	return device.Source{Key: string(key), Text: func() string {
		if fold == "" {
			fold = "#define FOLD(a, b) 0\n"
		}
		code := fold + "#define STEPS"
		for k, s := range p.steps {
			code += " \\\n\t" + s.statement(k) + ";"
		}
		return planText(code + "\n")()
	}}
}

func (s step) statement(k int) string {
	r := func(k uint8) string { return fmt.Sprint("r", k) }
	value := ""
	switch s.op {
	case storeWord:
		return fmt.Sprintf("((GLOBAL uint64 *)out%d)[i] = %s", s.b, r(s.a))
	case storeFlag:
		return fmt.Sprintf("out%d[i] = %s", s.b, r(s.a))
	case addToSum:
		return fmt.Sprintf("sum = FOLD(sum, %s)", r(s.a))
	case place:
		value = "i"
	case constant:
		value = fmt.Sprintf("plan.constants[%d]", k)
	case loadWord:
		value = fmt.Sprintf("((GLOBAL const uint64 *)in%d)[%s]", s.b, r(s.a))
	case loadFlag:
		value = fmt.Sprintf("in%d[%s]", s.b, r(s.a))
	case choose:
		value = s.op.call("", []string{r(s.a), r(s.b), r(s.c)})
	default:
		value = s.op.call("&unsure", []string{r(s.a), r(s.b)})
	}
	return fmt.Sprintf("uint64 r%d = %s", k, value)
}

// planText returns plan.h after those definitions, and the lists that it shares with this file.
func planText(definitions string) func() string {
	return func() string {
		var inputs, outputs, own, codes strings.Builder
		for k := range mostInputs {
			if fmt.Fprintf(&inputs, " X(%d)", k); k < mostOutputs {
				fmt.Fprintf(&outputs, " X(%d)", k)
			}
		}
		for k, o := range allOperators {
			if fmt.Fprintf(&codes, "OP_%s, ", o.name); Same <= Op(k) && Op(k) < firstOfHost {
				fmt.Fprintf(&own, " X(%s)", o.name)
			}
		}
		return source("plan.h", "enum { "+codes.String()+"};\n"+definitions, fmt.Sprint("MOST_STEPS ", mostSteps),
			"EACH_INPUT(X)"+inputs.String(), "EACH_OUTPUT(X)"+outputs.String(), "EACH_PLAN_OPERATOR(X)"+own.String()).Text()
	}
}
