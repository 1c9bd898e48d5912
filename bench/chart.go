package main

import (
	"fmt"
	"math"
)

// drawChart draws each time over its peers' on a logarithmic axis.
func drawChart(results []result) []byte {
	const left, perDoubling, line, top, halvings = 200, 60, 24, 56, 6
	x := func(r ratio) float64 {
		return left + perDoubling*(halvings+math.Log2(min(max(float64(r), 1.0/(1<<halvings)), 8)))
	}
	bottom := top + line*len(results)
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="780" height="%d" font-family="sans-serif" font-size="12">
<rect width="100%%" height="100%%" fill="white"/>
<text x="10" y="20" font-size="14">bl2go's time over that of <tspan fill="#0072b2">LAGraph</tspan> and <tspan fill="#d55e00">GAP</tspan>; left of 1 is faster</text>
`, bottom+10)
	for power := -halvings; power <= 3; power++ {
		label, stroke, at := fmt.Sprint(1<<max(power, 0)), "#ddd", x(ratio(math.Exp2(float64(power))))
		if power < 0 {
			label = fmt.Sprint("1/", 1<<-power)
		} else if power == 0 {
			stroke = "black"
		}
		svg = fmt.Appendf(svg, `<path d="M%.0f %dV%d" stroke="%s"/><text x="%.0[1]f" y="%[5]d" text-anchor="middle">%s</text>`+"\n", at, top-4, bottom, stroke, top-10, label)
	}
	for k, r := range results {
		y := top + line*k
		svg = fmt.Appendf(svg, `<text x="10" y="%d">%s</text>`, y+13, r.label)
		for i, peer := range []ms{r.lagraph, r.gap.later} {
			end := x(r.ours.later.over(peer))
			svg = fmt.Appendf(svg, `<rect x="%.1f" y="%d" width="%.1f" height="8" fill="%s"/>`, min(end, x(1)), y+9*i, math.Abs(end-x(1)), [2]string{"#0072b2", "#d55e00"}[i])
		}
		svg = append(svg, '\n')
	}
	return append(svg, "</svg>\n"...)
}
