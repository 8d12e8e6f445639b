package plot

import (
	"fmt"
	"math"
	"slices"

	"desc/internal/algebra/nf"
)

// Captions are the texts of a picture of data.
type Captions struct{ Title, X, Y string }

// spanOf returns the least interval that holds some numbers, or one of width 2 if they are all equal.
func spanOf(values []nf.Elem) interval {
	span := interval{values[0], values[0]}
	for _, x := range values {
		span = span.including(x)
	}
	if span.width().IsZero() {
		return interval{span.low.Sub(nf.Int(1)), span.high.Add(nf.Int(1))}
	}
	return span
}

func areIntegers(values []nf.Elem) bool {
	return !slices.ContainsFunc(values, func(x nf.Elem) bool { return !x.IsInt() })
}

// Scatter returns a picture of some points, of which there is at least one.
func Scatter(xs, ys []nf.Elem, captions Captions) string {
	const margin = 0.04
	horizontal := axis{captions.X, spanOf(xs).widened(margin, margin), areIntegers(xs)}
	vertical := axis{captions.Y, spanOf(ys).widened(margin, margin), areIntegers(ys)}
	p := newPage(captions.Title, horizontal, vertical)
	p.addf(`<g fill="%s" fill-opacity="0.7">`, dataColour)
	drawn := map[[2]int]bool{} // one mark for each pixel keeps the picture of a million points small
	for i := range xs {
		x, y := across(horizontal.span.position(xs[i])), down(vertical.span.position(ys[i]))
		if pixel := [2]int{int(x), int(y)}; !drawn[pixel] {
			drawn[pixel] = true
			p.addf(`<circle cx="%.1f" cy="%.1f" r="2.5"/>`, x, y)
		}
	}
	p.addf("</g>")
	return p.finish()
}

const dataColour = "#0072b2"

// MaxBins is the most bars that a histogram can show.
const MaxBins = 300

// Histogram returns a picture of how many values, of which there is at least one, fall in each of some equal bins.
// If bins is 0 it chooses their number, and then gives each bar the same number of integers, if the values are those.
func Histogram(values []nf.Elem, bins int, captions Captions) string {
	span, integral := spanOf(values), areIntegers(values)
	if bins == 0 {
		bins = min(50, 1+int(math.Sqrt(float64(len(values)))))
		if integral {
			span, bins = integerBins(span, max(bins, 30))
		}
	}
	counts, step := make([]int, bins), span.width().Over(bins)
	for _, x := range values {
		place := x.Sub(span.low).Div(step)
		bin, _ := place.Numerator().Quo(place.Denominator()).Small()
		counts[min(bin, bins-1)]++ // the last bin holds its right end
	}
	horizontal := axis{captions.X, span.widened(0.02, 0.02), integral}
	vertical := axis{captions.Y, interval{nf.Int(0), nf.Int(slices.Max(counts))}.widened(0, 0.05), true}
	p := newPage(captions.Title, horizontal, vertical)
	edge := func(i int) float64 { return across(horizontal.span.position(span.low.Add(step.Times(i)))) }
	for i, count := range counts {
		y := down(vertical.span.position(nf.Int(count)))
		p.addf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s" stroke="white" stroke-width="0.5"><title>%d</title></rect>`,
			edge(i), y, edge(i+1)-edge(i), down(0)-y, dataColour, count)
	}
	p.note(fmt.Sprintf("%d values", len(values)))
	return p.finish()
}

// integerBins covers an interval with integer ends by at most so many bins, whose edges lie between the integers.
func integerBins(span interval, most int) (interval, int) {
	length := span.width().Numerator()
	step := nf.Integer(length.Quo(nf.Int(most).Numerator())).Add(nf.Int(1))
	bins, _ := length.Quo(step.Numerator()).Small()
	low := span.low.Sub(nf.Int(1).Over(2))
	return interval{low, low.Add(step.Times(bins + 1))}, bins + 1
}
