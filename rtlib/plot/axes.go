package plot

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
)

// namesATime matches the name of a column whose numbers may be seconds since 1970.
var namesATime = regexp.MustCompile(`(?i)date|time|day|week|month|when|^t$`)

// fitAxes gives the axes their scales, a little room around the data, and their ticks.
func (c *chart) fitAxes() {
	x, hasBoxes := &c.Plot.X, c.Kind == "bars" || c.Kind == "histogram"
	isTime := namesATime.MatchString(c.Chart.X.Name) && x.Min > 1e8 && x.Max < 1e10
	fit(x, c.LogX, 0.02, false)
	fit(&c.Y, c.LogY, 0.05, hasBoxes && c.Y.Min >= 0)
	switch {
	case c.Chart.X.Labels != nil:
		labelTicks(x, c.Chart.X.Labels)
	case isTime:
		x.Tick.Marker = plot.TickerFunc(timeTicks)
	case !c.LogX && c.Kind != "histogram" && areWhole(c.Chart.X.Values):
		x.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick { return evenTicks(low, high, max(1, roundStep((high-low)/12))) })
	}
}

func areWhole(values []float64) bool {
	for _, x := range values {
		if x != math.Trunc(x) {
			return false
		}
	}
	return true
}

func fit(axis *plot.Axis, isLog bool, room float64, keepsFloor bool) {
	low, high := placed(axis.Min, isLog), placed(axis.Max, isLog)
	if room *= high - low; room <= 1e-14*math.Abs(high) {
		room = max(1, math.Abs(high)/10)
	}
	if high += room; !keepsFloor {
		low -= room
	}
	axis.Min, axis.Max = low, high
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick { return evenTicks(low, high, roundStep((high-low)/8)) })
	if isLog {
		axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = math.Exp(max(low, -700)), math.Exp(min(high, 700)), plot.LogScale{}, plot.TickerFunc(logTicks)
	}
}

// roundStep returns the first of 1, 2 and 5 times a power of ten that is at least that much.
func roundStep(least float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(least)))
	for _, step := range []float64{unit, 2 * unit, 5 * unit} {
		if step >= least {
			return step
		}
	}
	return 10 * unit
}

func evenTicks(low, high, step float64) (ticks []plot.Tick) {
	for k := math.Ceil(low / step); k*step <= high && len(ticks) < 20; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: spelt(k*step+0, max(-low, high))})
	}
	return ticks
}

var thousands = regexp.MustCompile(`^(-?\d+)(\d{3})`)

// spelt writes a number on an axis that reaches some size. Years stay as they are.
func spelt(x, size float64) string {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64)
	if size >= 1e10 || size < 1e-4 {
		return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(short, 'g', -1, 64))
	}
	text := strconv.FormatFloat(short, 'f', -1, 64)
	for size >= 1e4 && thousands.MatchString(text) {
		text = thousands.ReplaceAllString(text, "$1,$2")
	}
	return text
}

func logTicks(low, high float64) (ticks []plot.Tick) {
	decades := math.Log10(high) - math.Log10(low)
	if decades < 0.8 {
		return evenTicks(low, high, roundStep((high-low)/8))
	}
	every := max(1, roundStep(decades/9))
	for power := math.Floor(math.Log10(low)/every) * every; power < math.Log10(high); power += every {
		for digit := 1.0; digit < 10 && (digit == 1 || decades < 9); digit++ {
			tick := plot.Tick{Value: digit * math.Pow(10, power)}
			if digit == 1 || decades < 2.5 && (digit == 2 || digit == 5) {
				tick.Label = spelt(tick.Value, tick.Value)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

func timeTicks(low, high float64) (ticks []plot.Tick) {
	const day, month = 86400, 30.4 * 86400
	first, least := time.Unix(int64(low), 0).UTC(), (high-low)/7
	add := func(t time.Time, layout string) {
		if seconds := float64(t.Unix()); low <= seconds && seconds <= high {
			ticks = append(ticks, plot.Tick{Value: seconds, Label: t.Format(layout)})
		}
	}
	for _, step := range []float64{1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600, day, 2 * day, 7 * day, 14 * day} {
		if step < least {
			continue
		}
		layout := "2 Jan 2006"
		if step < 60 {
			layout = "15:04:05"
		} else if step < day {
			layout = "2 Jan 15:04"
		}
		for seconds := math.Ceil(low/step) * step; seconds <= high; seconds += step {
			add(time.Unix(int64(seconds), 0).UTC(), layout)
		}
		return ticks
	}
	months, layout, year := 12*int(max(1, roundStep(least/month/12))), "2006", first.Year()
	for _, step := range []int{6, 3, 2, 1} {
		if float64(step)*month >= least {
			months, layout = step, "Jan 2006"
		}
	}
	year -= year % max(1, months/12)
	for t := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC); float64(t.Unix()) <= high; t = t.AddDate(0, months, 0) {
		add(t, layout)
	}
	return ticks
}

// labelTicks names the places along an axis, as many as fit, and slanted if they would touch.
func labelTicks(axis *plot.Axis, labels []string) {
	var ticks plot.ConstantTicks
	for i := 0; i < len(labels); i += 1 + len(labels)/36 {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: legible(labels[i])})
	}
	axis.Tick.Marker = ticks
	for _, tick := range ticks {
		if style := &axis.Tick.Label; float64(style.Width(tick.Label))*float64(len(ticks)) > 0.7*float64(width) {
			style.Rotation, style.XAlign, style.YAlign = math.Pi/4, draw.XRight, draw.YCenter
		}
	}
}
