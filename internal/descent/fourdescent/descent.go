package fourdescent

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/twodescent"
	"desc/internal/model/quadrics"
)

// Descent lists the 4-coverings of a curve, one for each two opposite classes of a quotient of its 4-Selmer
// group that are not trivial in the 2-Selmer group. These have order 4, unless they lie above the class of a
// point of order 2. Their number follows from the 2-Selmer group and its pairing, so nothing more is computed
// before a covering is asked for, and the list rests on no further hypothesis.
type Descent struct {
	Selmer *twodescent.Selmer
	Count  int

	known   []ec.Point
	classes fp.Matrix // a basis of the kernel of the pairing, modulo the known points
	special int       // the combinations of that basis from 1 to this one are classes of points of order 2
	size    int       // the number of coverings above any other class; above those there are twice as many
	fibres  lazy.Map[int, *Fibre]
}

// Saturated returns generators of the rational points that have a multiple 2^k P in the span of the given
// ones, so that the result does not depend on the basis. Given none, it returns none.
func Saturated(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	if len(points) == 0 {
		return nil, nil
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	if points, err = mordell.Independent(ctx, e, points); err == nil && len(points) > 0 {
		points, err = mordell.SaturateAt(ctx, e, points, 2)
	}
	return slices.Concat(torsion.Generators, points), err
}

// Of returns the list modulo some rational points. If any are given, the torsion counts as known too.
func Of(ctx context.Context, e *ec.Curve, modulo []ec.Point) (*Descent, error) {
	s, err := twodescent.SelmerOf(ctx, e)
	if err != nil {
		return nil, err
	}
	d := &Descent{Selmer: s}
	if d.known, err = Saturated(ctx, e, modulo); err != nil {
		return nil, err
	}
	orderTwo, err := pointsOfOrderTwo(ctx, e)
	if err != nil {
		return nil, err
	}
	images, err := s.Images(ctx, slices.Concat(d.known, orderTwo))
	if err != nil {
		return nil, err
	}
	pairing, err := s.Pairing(ctx)
	if err != nil {
		return nil, err
	}
	span := F2.Span(images[:len(d.known)])
	d.classes = span.Extend(images[len(d.known):])
	d.special = 1<<len(d.classes) - 1
	free := s.Dim() - span.Dim()
	d.classes = append(d.classes, span.Extend(F2.Kernel(pairing))...)
	if len(d.classes)+free > maxDim {
		return nil, fault.New(fault.Limit, "the 4-coverings of a 2-Selmer group of dimension %d are too many to list", s.Dim())
	}
	// Above a class c, the coverings differ by the 2-Selmer group modulo c, the known points and those of order 2.
	d.size = 1 << free / 2
	d.Count = d.special<<free + (1<<len(d.classes)-1-d.special)*d.size
	return d, nil
}

func pointsOfOrderTwo(ctx context.Context, e *ec.Curve) ([]ec.Point, error) {
	xs, err := nf.Q.Roots(ctx, e.Cubic())
	return seq.Map(xs, func(x nf.Elem) ec.Point { return e.WithOrdinate(x, nf.Int(0)) }), err
}

// Covering returns covering i, for 0 <= i < Count.
func (d *Descent) Covering(ctx context.Context, i int) (*quadrics.Covering, error) {
	class, size := 1, max(1, 2*d.size)
	if i >= d.special*size {
		i, class, size = i-d.special*size, 1+d.special, d.size
	}
	f, err := d.fibre(ctx, class+i/size, size)
	if err != nil {
		return nil, err
	}
	return f.Covering(ctx, i%size)
}

// fibre returns the coverings above the combination of the classes that the bits of n name, and checks their number.
func (d *Descent) fibre(ctx context.Context, n, size int) (*Fibre, error) {
	return d.fibres.Get(n, func() (*Fibre, error) {
		bits := zmat.Build(len(d.classes), func(k int) int { return n >> k & 1 })
		q, err := d.Selmer.Covering(ctx, F2.Combine(bits, d.classes, d.Selmer.Dim()))
		if err != nil {
			return nil, err
		}
		f, err := ProbablyAbove(ctx, q, d.known)
		if err == nil && f.Count != size {
			err = fault.New(fault.Internal, "%d coverings lie above %s, but the 2-Selmer group of %s asks for %d", f.Count, q, q.Map.Curve, size)
		}
		return f, err
	})
}
