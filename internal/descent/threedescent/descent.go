package threedescent

import (
	"context"
	"fmt"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
)

// Descent lists one class from each pair c, 1/c of nontrivial classes in a quotient of the Selmer group.
// The two have the same cubic, with opposite maps to E. Nothing is computed before it is asked for.
type Descent struct {
	Selmer *Selmer
	Count  int

	free []int // the basis classes that span the quotient
}

// A larger quotient has more classes than an int can count.
const maxQuotientDim = 39

// Modulo returns the list for the quotient by the images of rational points of E.
func (s *Selmer) Modulo(ctx context.Context, points []ec.Point) (*Descent, error) {
	images, err := s.Images(ctx, points)
	if err != nil {
		return nil, err
	}
	d, span := &Descent{Selmer: s}, F3.Span(images)
	for i, unit := range fp.Identity(s.Dim()) {
		if span.Add(unit) {
			d.free, d.Count = append(d.free, i), 3*d.Count+1
		}
	}
	if len(d.free) > maxQuotientDim {
		return nil, fault.New(fault.Limit, "the cubics of a group of dimension %d cannot be listed; the limit is %d", len(d.free), maxQuotientDim)
	}
	return d, nil
}

// Coordinates returns the exponents of class i, for 0 <= i < Count. The last one that is not 0 is 1, and
// the first runs fastest.
func (d *Descent) Coordinates(i int) fp.Vector {
	last := 0
	for block := 1; i >= block; block *= 3 {
		i, last = i-block, last+1
	}
	v := make(fp.Vector, d.Selmer.Dim())
	for _, k := range d.free[:last] {
		v[k], i = i%3, i/3
	}
	v[d.free[last]] = 1
	return v
}

// Covering returns the cubic of class i.
func (d *Descent) Covering(ctx context.Context, i int) (*cubic.Cubic, error) {
	return d.Selmer.Covering(ctx, d.Coordinates(i))
}

// Covering returns the cubic of the class with the given coordinates.
func (s *Selmer) Covering(ctx context.Context, v fp.Vector) (*cubic.Cubic, error) {
	return s.coverings.Get(fmt.Sprint(v), func() (*cubic.Cubic, error) { return s.H.Combine(s.Basis, v).Covering(ctx) })
}
