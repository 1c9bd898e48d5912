// Package drawing lays a graph out, and writes it as SVG.
package drawing

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/palette"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Beyond these a drawing is a blot.
const mostVertices, mostEdges = 20_000, 400_000

// Check refuses a graph that is too large to draw.
func Check(g listing.Graph) error {
	n := countVertices(g)
	if n > mostVertices || g.CountListed() > mostEdges {
		return fmt.Errorf("a drawing holds up to %d vertices and %d edges, and this graph has %d and %d; draw a part, as in G[some, some], or save its pattern as .png",
			mostVertices, mostEdges, n, g.CountListed())
	}
	if g.Colours != nil && len(g.Colours) != n {
		return fmt.Errorf("colour must have a number for each of %d vertices, not %d", n, len(g.Colours))
	}
	return nil
}

// countVertices counts the columns of a matrix that is not square too, which come after its rows.
func countVertices(g listing.Graph) int {
	rows, cols := g.Size()
	if g.IsBipartite() {
		return rows + cols
	}
	return rows
}

// Sizes in pixels.
const (
	border, legendWidth = 30.0, 90.0
	fontSize            = 12.0
)

type edge struct {
	from, to int
	weight   float64
}

type drawing struct {
	*bufio.Writer
	listing.Graph
	edges    []edge
	links    graph
	places   []point
	radius   float64
	directed bool
}

// Write draws g: with arrows unless it is symmetric, heavier edges thicker, and as many names as fit.
func Write(w *bufio.Writer, g listing.Graph) error {
	d := &drawing{Writer: w, Graph: g, links: make(graph, countVertices(g)), directed: !g.IsBipartite() && !g.IsSymmetric()}
	d.gather()
	var size point
	d.places, size = d.links.layOut(cmp.Or(g.Team, work.NewTeam()).Poll)
	n := float64(len(d.links))
	scale := min(110, min(1200, 500+25*math.Sqrt(n))/max(size.x, size.y, 1))
	d.radius = max(2, min(9, scale/5, 110/math.Sqrt(n+1)))
	for v, p := range d.places {
		d.places[v] = point{border + scale*p.x, border + scale*p.y}
	}
	width, height := 2*border+scale*size.x, max(2*border+scale*size.y, 220)
	colours := g.Colours
	if rows, _ := g.Size(); colours == nil && g.IsBipartite() {
		colours = append(make([]float64, rows), slices.Repeat([]float64{1}, len(d.links)-rows)...)
	}
	whole := width
	if g.Colours != nil {
		whole += legendWidth
	}
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="sans-serif" font-size="%g">`+"\n", whole, height, fontSize)
	w.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	d.drawEdges()
	shades := palette.For(colours)
	fmt.Fprintf(w, `<g stroke="white" stroke-width="%.1f">`+"\n", d.radius/6)
	for v, p := range d.places {
		fill := palette.Distinct[0]
		if colours != nil {
			fill = shades.Of(colours[v])
		}
		fmt.Fprintf(w, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s"><title>%s</title></circle>`+"\n", p.x, p.y, d.radius, palette.Hex(fill), escaped(d.name(v)))
	}
	w.WriteString("</g>\n")
	if d.drawNames(width); g.Colours != nil {
		d.drawLegend(shades, width)
	}
	_, err := w.WriteString("</svg>\n")
	return err
}

func (d *drawing) gather() {
	rows, _ := d.Graph.Size()
	for e := range d.Listed() {
		own := edge{e.Row, e.Col, float64(int64(e.Value))}
		if d.IsFloat() {
			own.weight = math.Float64frombits(e.Value)
		}
		if d.IsBipartite() {
			own.to += rows
		}
		if d.directed || own.from <= own.to {
			d.edges = append(d.edges, own)
			d.links[own.from], d.links[own.to] = append(d.links[own.from], int32(own.to)), append(d.links[own.to], int32(own.from))
		}
	}
}

func (d *drawing) name(v int) string {
	names := d.RowNames
	if rows, _ := d.Graph.Size(); v >= rows {
		names, v = d.ColNames, v-rows
	}
	if names == nil {
		return strconv.Itoa(v)
	}
	return string(names.At(v))
}

func escaped(text string) string {
	var out strings.Builder
	xml.EscapeText(&out, []byte(text)) // a Builder cannot fail
	return out.String()
}

func (d *drawing) drawEdges() {
	lightest, heaviest := math.Inf(1), 0.0
	for _, e := range d.edges {
		if size := math.Abs(e.weight); size < math.Inf(1) {
			lightest, heaviest = min(lightest, size), max(heaviest, size)
		}
	}
	thin := max(0.5, min(1.3, 18/math.Sqrt(float64(len(d.edges)+1))))
	fmt.Fprintf(d, `<g stroke="#6b7785" fill="#6b7785" opacity="%.2f">`+"\n", max(0.35, thin/1.6))
	for _, e := range d.edges {
		a, b, thickness := d.places[e.from], d.places[e.to], thin
		if share := (math.Abs(e.weight) - lightest) / (heaviest - lightest); share <= 1 {
			thickness *= 0.7 + 2.3*share
		}
		if e.from == e.to {
			fmt.Fprintf(d, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill="none" stroke-width="%.1f"/>`+"\n", a.x-d.radius, a.y+d.radius, d.radius, thickness)
			continue
		}
		length := math.Hypot(b.x-a.x, b.y-a.y) + 1e-9
		back := func(along, aside float64) string {
			x, y := (a.x-b.x)/length, (a.y-b.y)/length
			return fmt.Sprintf("%.1f %.1f", b.x+along*x-aside*y, b.y+along*y+aside*x)
		}
		head := 0.0
		if d.directed {
			head = d.radius + 2*thickness
			fmt.Fprintf(d, `<path d="M%sL%sL%sZ" stroke="none"/>`, back(d.radius, 0), back(d.radius+head, 0.35*head), back(d.radius+head, -0.35*head))
		}
		fmt.Fprintf(d, `<path d="M%.1f %.1fL%s" stroke-width="%.1f"/>`+"\n", a.x, a.y, back(d.radius+0.9*head, 0), thickness)
	}
	d.WriteString("</g>\n")
}

// drawNames labels the busiest vertices first, each where it covers no other name, and in a small graph no vertex.
func (d *drawing) drawNames(right float64) {
	const few, most = 150, 25
	n := len(d.links)
	if d.RowNames == nil && n > 50 {
		return
	}
	type box struct{ x, y, width, height float64 }
	var taken []box
	order := make([]int, n)
	for v, p := range d.places {
		if order[v] = v; n <= few {
			taken = append(taken, box{p.x - d.radius, p.y - d.radius, 2 * d.radius, 2 * d.radius})
		}
	}
	slices.SortStableFunc(order, func(u, v int) int { return len(d.links[v]) - len(d.links[u]) })
	if n > few {
		order = order[:most]
	}
	d.WriteString(`<g fill="#1c2530" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke" text-anchor="middle">` + "\n")
	for _, v := range order {
		p, gap, width := d.places[v], d.radius+2, 0.6*fontSize*float64(utf8.RuneCountInString(d.name(v)))
		for _, corner := range []point{{-width / 2, -gap - fontSize}, {gap, -fontSize / 2}, {-width / 2, gap}, {-gap - width, -fontSize / 2}} {
			b := box{p.x + corner.x, p.y + corner.y, width, fontSize}
			overlaps := func(o box) bool {
				return max(b.x, o.x) < min(b.x+b.width, o.x+o.width) && max(b.y, o.y) < min(b.y+b.height, o.y+o.height)
			}
			if b.x >= 0 && b.x+width <= right && !slices.ContainsFunc(taken, overlaps) {
				taken = append(taken, b)
				fmt.Fprintf(d, `<text x="%.1f" y="%.1f">%s</text>`+"\n", b.x+width/2, b.y+0.85*fontSize, escaped(d.name(v)))
				break
			}
		}
	}
	d.WriteString("</g>\n")
}

func (d *drawing) drawLegend(shades palette.Scale, left float64) {
	for k, value := range shades.Samples() {
		y := border + 18*float64(k)
		fmt.Fprintf(d, `<circle cx="%.0f" cy="%.0f" r="6" fill="%s"/><text x="%.0f" y="%.0f">%.4g</text>`+"\n", left+8, y, palette.Hex(shades.Of(value)), left+20, y+4, value)
	}
}
