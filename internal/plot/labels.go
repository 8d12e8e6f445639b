package plot

import (
	"math"
	"slices"
)

// mark is a point on the page with its label.
type mark struct {
	x, y  float64
	label string
}

// box is a rectangle on the page.
type box struct{ left, top, right, bottom float64 }

func (b box) overlaps(c box) bool {
	return b.left < c.right && c.left < b.right && b.top < c.bottom && c.top < b.bottom
}

func (b box) distance(m mark) float64 {
	return math.Hypot(max(b.left-m.x, m.x-b.right, 0), max(b.top-m.y, m.y-b.bottom, 0))
}

// segment is a piece of the curve on the page, from (x0, y0) to (x1, y1).
type segment struct{ x0, y0, x1, y1 float64 }

// crosses reports whether the segment meets a box: its own box must, and its line must have corners on both sides.
func (s segment) crosses(b box) bool {
	if !b.overlaps(box{min(s.x0, s.x1), min(s.y0, s.y1), max(s.x0, s.x1), max(s.y0, s.y1)}) {
		return false
	}
	side := func(x, y float64) float64 { return (s.x1-s.x0)*(y-s.y0) - (s.y1-s.y0)*(x-s.x0) }
	sides := []float64{side(b.left, b.top), side(b.right, b.top), side(b.left, b.bottom), side(b.right, b.bottom)}
	return slices.Min(sides) <= 0 && slices.Max(sides) >= 0
}

const (
	maxLabel    = 24 // letters; a longer label shows only when the mouse is over its point
	labelHeight = 14
	descent     = 3 // from the baseline of a label to the foot of its box
)

// places returns the boxes around a mark that its label may take, the best first.
func (m mark) places() (boxes []box) {
	length := float64(letterWidth * len(m.label))
	for _, gap := range []float64{6, 14} {
		after, before, centred := m.x+gap, m.x-gap-length, m.x-length/2
		above, below, level := m.y-gap+2-labelHeight, m.y+gap-2, m.y-labelHeight/2
		for _, corner := range [][2]float64{
			{after, above}, {after, below}, {before, above}, {before, below}, {after, level}, {before, level}, {centred, above - 2}, {centred, below + 2},
		} {
			boxes = append(boxes, box{corner[0], corner[1], corner[0] + length, corner[1] + labelHeight})
		}
	}
	return boxes
}

// marks draws points, and writes each short label in the first place that lies in the frame, is nearest
// to its own point, and covers no point, no other label and no part of the curve.
func (p *page) marks(marks []mark, curve []segment) {
	var taken []box
	for _, m := range marks {
		p.addf(`<circle cx="%.1f" cy="%.1f" r="4" fill="#d55e00" stroke="white"><title>%s</title></circle>`, m.x, m.y, escape(m.label))
		taken = append(taken, box{m.x - 3, m.y - 3, m.x + 3, m.y + 3})
	}
	free := func(b box) bool {
		return left <= b.left && b.right <= left+width && top <= b.top && b.bottom <= top+height &&
			!slices.ContainsFunc(taken, b.overlaps) && !slices.ContainsFunc(curve, func(s segment) bool { return s.crosses(b) })
	}
	for _, m := range marks {
		if len(m.label) > maxLabel {
			continue
		}
		places := m.places()
		suits := func(b box) bool {
			return free(b) && !slices.ContainsFunc(marks, func(other mark) bool { return b.distance(other) < b.distance(m) })
		}
		if i := slices.IndexFunc(places, suits); i >= 0 {
			// The box is wider than most text, which is held to the end nearest its point.
			b, anchor := places[i], "middle"
			x := (b.left + b.right) / 2
			if b.left > m.x {
				x, anchor = b.left, "start"
			} else if b.right < m.x {
				x, anchor = b.right, "end"
			}
			taken = append(taken, b)
			p.text(x, b.bottom-descent, `fill="#222" text-anchor="`+anchor+`"`, m.label)
		}
	}
}
