package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// semiring declares an rt.Semiring, whose loops call the program's two
// functions directly, so that Go inlines them as it does the built-in ones.
func (e *file) semiring(s *ir.Semiring) jen.Code {
	field := func(name string, code jen.Code) jen.Code { return jen.Id(name).Op(":").Add(code) }
	loops := func(k int, r repr) jen.Code {
		l := loopWriter{e, r, s.Plus[k], s.Times[k]}
		return e.rt("Loops").Types(e.goType(r)).Custom(multiline("{", "}"),
			field("Plus", l.zip(l.plus)), field("Times", l.zip(l.times)),
			field("Sum", l.sum()), field("Pull", l.pull()), field("Push", l.push()))
	}
	return jen.Var().Id(e.semiringName(s)).Op("=").Op("&").Add(e.rt("Semiring")).Custom(multiline("{", "}"),
		field("At", e.position(s.Pos)), field("Name", jen.Lit(s.Name)),
		field("Zero", e.convert(literal(s.Zero), asNum).code), field("One", e.convert(literal(s.One), asNum).code),
		field("Ints", loops(0, asInt)), field("Floats", loops(1, asFloat)))
}

// A loopWriter writes the loops for one kind of entry.
type loopWriter struct {
	*file
	entry       repr
	plus, times *ir.Func
}

func (l loopWriter) apply(f *ir.Func, a, b *jen.Statement) *jen.Statement {
	arg := func(k int, code *jen.Statement) jen.Code {
		return l.convert(value{code: code, repr: l.entry}, reprOfVar(f.Params[k])).code
	}
	result := value{code: jen.Id(l.funcName(f)).Call(jen.Id("r"), arg(0, a), arg(1, b)), repr: reprsOfResults(f)[0]}
	if l.entry == asInt && result.repr != asInt {
		return l.rt("Exact").Call(l.convert(result, asNum).code)
	}
	return l.convert(result, l.entry).code
}

func (l loopWriter) loop(params ...jen.Code) *jen.Statement {
	return jen.Func().Params(append([]jen.Code{jen.Id("r").Op("*").Add(l.rt("Task"))}, params...)...)
}

func (l loopWriter) one(name string) jen.Code   { return jen.Id(name).Add(l.goType(l.entry)) }
func (l loopWriter) slice(name string) jen.Code { return jen.Id(name).Index().Add(l.goType(l.entry)) }
func (l loopWriter) band() jen.Code             { return jen.Id("a").Add(l.rt("Band")).Types(l.goType(l.entry)) }

func at(slice, index string) *jen.Statement { return jen.Id(slice).Index(jen.Id(index)) }

func (l loopWriter) zip(f *ir.Func) jen.Code {
	return l.loop(jen.Id("dst"), jen.Id("a"), l.slice("b")).Block(
		jen.For(jen.Id("i").Op(":=").Range().Id("dst")).Block(at("dst", "i").Op("=").Add(l.apply(f, at("a", "i"), at("b", "i")))),
	)
}

func (l loopWriter) sum() jen.Code {
	return l.loop(l.one("s"), l.slice("a")).Add(l.goType(l.entry)).Block(
		jen.For(jen.Id("_, x").Op(":=").Range().Id("a")).Block(jen.Id("s").Op("=").Add(l.apply(l.plus, jen.Id("s"), jen.Id("x")))),
		jen.Return(jen.Id("s")),
	)
}

// term adds to s the product of entry p of the band and other.
func (l loopWriter) term(other jen.Code) []jen.Code {
	return []jen.Code{
		jen.Id("u, v").Op(":=").List(jen.Id("a.Vals[p&a.Mask]"), other),
		jen.If(jen.Id("a.OnRight")).Block(jen.Id("u, v = v, u")),
		jen.Id("s").Op("=").Add(l.apply(l.plus, jen.Id("s"), l.apply(l.times, jen.Id("u"), jen.Id("v")))),
	}
}

// pull takes the usual case four terms at a time, as the built-in loops do.
func (l loopWriter) pull() jen.Code {
	four := func(padded bool) []jen.Code {
		code := []jen.Code{jen.Id("j, v := a.Idx[p:p+4], a.Vals[p:p+4]")}
		for k := range 4 {
			x := jen.Id("x").Index(jen.Id("j").Index(jen.Lit(k)))
			if padded {
				x = l.rt("Within"+suffixes[l.entry]).Call(jen.Id("p").Op("+").Lit(k), jen.Id("end"), x, jen.Id("zero"))
			}
			code = append(code, jen.Id("s").Op("=").Add(l.apply(l.plus, jen.Id("s"), l.apply(l.times, jen.Id("v").Index(jen.Lit(k)), x))))
		}
		return code
	}
	return l.loop(l.slice("y"), l.band(), l.slice("x"), l.one("zero")).Block(
		jen.For(jen.Id("i").Op(":=").Range().Id("y")).Block(
			jen.Id("s, p, end := zero, a.Ptr[i], a.Ptr[i+1]"),
			jen.If(jen.Id("!a.OnRight && end+4 <= len(a.Vals)")).Block(slices.Concat(
				[]jen.Code{jen.For(jen.Empty(), jen.Id("p+4 < end"), jen.Id("p += 4")).Block(four(false)...)},
				four(true), []jen.Code{jen.Id("p = end")})...),
			jen.For(jen.Empty(), jen.Id("p < end"), jen.Id("p++")).Block(l.term(jen.Id("x[a.Idx[p]]"))...),
			jen.Id("y[i] = s"),
		),
	)
}

func (l loopWriter) push() jen.Code {
	indices := func(name string) jen.Code { return jen.Id(name).Index().Uint32() }
	return l.loop(l.slice("sums"), indices("touched"), l.band(), indices("rows"), l.slice("x"), l.one("zero")).Params(jen.Id("n").Int()).Block(
		jen.For(jen.Id("k, i").Op(":=").Range().Id("rows")).Block(
			jen.For(jen.Id("p, end := a.Ptr[i], a.Ptr[i+1]"), jen.Id("p < end"), jen.Id("p++")).Block(slices.Concat([]jen.Code{
				jen.Id("j := a.Idx[p]"),
				jen.Id("s := sums[j]"),
				jen.If(jen.Id("touched != nil")).Block(
					jen.Id("touched[n] = j"),
					jen.Id("n").Op("+=").Int().Call(l.rt("Bit").Call(jen.Id("s == zero"))),
				),
			}, l.term(at("x", "k")), []jen.Code{jen.Id("sums[j] = s")})...),
		),
		jen.Return(jen.Id("n")),
	)
}
