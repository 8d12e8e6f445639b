package equation

import (
	"context"
	"errors"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quartic"
)

// A chart ties the user's equation to a genus one model of degree 2 or 3.
type chart interface {
	// covering returns the model, as a covering of the minimal model of its Jacobian.
	covering(ctx context.Context) (model.Arithmetic, error)
	// degree is that of the model.
	degree() int
	// toModel returns the coordinates on the model of a point of the equation. The caller checks them.
	toModel(p curvetext.Point) model.Point
	// fromModel returns (x : y : z) on the equation, or nil for a point at infinity that has no such form.
	fromModel(p model.Point) []nf.Elem
	// above returns a rational point of the covering if there is one that maps to p or -p, and otherwise
	// nil or some other rational point.
	above(ctx context.Context, p ec.Point) (model.Point, error)
}

type cubicChart struct{ c *cubic.Covering }

func planeCubic(f poly.Poly, primes *arith.Primes) (chart, error) {
	c, err := cubic.New(f.Homogenise("z"))
	if err != nil {
		return nil, err
	}
	covering := c.Over(nil)
	covering.Primes = primes
	return &cubicChart{covering}, nil
}

func (*cubicChart) degree() int                           { return 3 }
func (*cubicChart) toModel(p curvetext.Point) model.Point { return model.Point{p.X, p.Y, p.Z} }
func (*cubicChart) fromModel(p model.Point) []nf.Elem     { return model.Normalise(p) }

func (ch *cubicChart) covering(ctx context.Context) (model.Arithmetic, error) {
	e, err := ch.c.MinimalJacobian(ctx)
	if err == nil {
		ch.c = ch.c.Over(e)
	}
	return ch.c, err
}

// above intersects the cubic with the curve on which the covering map (X : Y : Z) has X = x(p) Z, or Z = 0.
func (ch *cubicChart) above(ctx context.Context, p ec.Point) (model.Point, error) {
	m, err := ch.c.Map(ctx)
	if err != nil {
		return nil, err
	}
	fibre := m.Forms[2]
	if !p.IsZero() {
		fibre = m.Forms[0].Sub(fibre.Scale(p.X))
	}
	zero, one := nf.Int(0), nf.Int(1)
	if corner := (model.Point{zero, one, zero}); ch.c.CheckPoint(corner) == nil {
		return corner, nil
	}
	// Every other point lies on a line through (0 : 1 : 0), which is z = 0 or x = x0 z for a root x0 of the resultant.
	affine := func(f poly.Poly) poly.Poly { return f.Substitute([]string{"z"}, []poly.Poly{poly.Const(one)}) }
	resultant, err := poly.Resultant(ctx, affine(ch.c.Form), affine(fibre), "y")
	if err != nil {
		return nil, err
	}
	lines, err := lineRoots(ctx, resultant)
	for _, line := range lines {
		onLine, _ := ch.c.Form.Substitute([]string{"x", "z"}, nf.Each(line[:], poly.Const)).Dense()
		if ys, err := nf.Q.Roots(ctx, onLine); err != nil {
			return nil, err
		} else if len(ys) > 0 {
			return model.Point{line[0], ys[0], line[1]}, nil
		}
	}
	return nil, err
}

// lineRoots returns the rational roots of a nonzero polynomial in x as points (x : z), and then infinity.
func lineRoots(ctx context.Context, f poly.Poly) ([][2]nf.Elem, error) {
	dense, _ := f.Dense()
	if f.IsZero() {
		return nil, fault.New(fault.Internal, "a fibre of a covering map is not finite")
	}
	roots, err := nf.Q.Roots(ctx, dense)
	return append(nf.Each(roots, func(x nf.Elem) [2]nf.Elem { return [2]nf.Elem{nf.Big(x.Num()), nf.Big(x.Den())} }), [2]nf.Elem{nf.Int(1), nf.Int(0)}), err
}

// coverChart is the equation a(x) y^2 + b(x) y + c(x) = 0. With w = 2ay + b it is the quartic w^2 = b^2 - 4ac.
type coverChart struct {
	a, b, c nf.Poly
	swapped bool // whether x and y have changed places
	q       *quartic.Quartic
}

func doubleCover(f poly.Poly, primes *arith.Primes) (chart, error) {
	for _, name := range []string{"y", "x"} {
		if f.DegreeIn(name) != 2 {
			continue
		}
		coeffs := nf.Each(f.CoeffsIn(name), func(c poly.Poly) nf.Poly { dense, _ := c.Dense(); return dense })
		ch := &coverChart{a: coeffs[2], b: coeffs[1], c: coeffs[0], swapped: name == "x"}
		if g := ch.b.Mul(ch.b).Sub(ch.a.Mul(ch.c).Scale(nf.Int(4))); g.Degree() == 3 || g.Degree() == 4 {
			var err error
			ch.q, err = quartic.New(g, primes)
			if errors.Is(err, fault.ErrSingular) {
				err = fault.New(fault.Value, "the equation is %w: its discriminant in %s has a repeated root", fault.ErrSingular, name)
			}
			return ch, err
		}
	}
	return nil, fault.New(fault.Unsupported, "the equation must be a conic or a cubic, or be quadratic in one variable with a discriminant of degree 3 or 4, as y^2 = quartic is")
}

func (*coverChart) degree() int { return 2 }

func (ch *coverChart) covering(ctx context.Context) (model.Arithmetic, error) {
	e, err := ch.q.MinimalJacobian(ctx)
	if err == nil {
		ch.q, err = quartic.Covering(ctx, ch.q.G, e)
	}
	return ch.q, err
}

// weighted reports whether the equation is y^2 + h(x) y = g(x) up to a factor, which has the same points
// at infinity as its quartic.
func (ch *coverChart) weighted() bool { return ch.a.Degree() == 0 && ch.b.Degree() <= 2 && !ch.swapped }

func (ch *coverChart) toModel(p curvetext.Point) model.Point {
	switch {
	case p.Z.IsZero() && ch.weighted():
		return model.Point{p.X, ch.a[0].Mul(p.Y).Times(2).Add(ch.b.Coeff(2).Mul(p.X.Square())), p.Z}
	case p.Z.IsZero():
		return nil
	}
	x, y := p.X.Div(p.Z), p.Y.Div(p.Z.Square())
	if ch.swapped {
		x, y = y, x
	}
	if !nf.Sum(ch.a.Eval(x).Mul(y.Square()), ch.b.Eval(x).Mul(y), ch.c.Eval(x)).IsZero() {
		return nil // where a vanishes, w would not notice
	}
	return model.Point{x, ch.a.Eval(x).Mul(y).Times(2).Add(ch.b.Eval(x)), nf.Int(1)}
}

func (ch *coverChart) fromModel(p model.Point) []nf.Elem {
	if p[2].IsZero() {
		if !ch.weighted() {
			return nil
		}
		return []nf.Elem{nf.Int(1), p[1].Div(p[0].Square()).Sub(ch.b.Coeff(2)).Div(ch.a[0].Times(2)), p[2]}
	}
	x, w := p[0].Div(p[2]), p[1].Div(p[2].Square())
	a, b := ch.a.Eval(x), ch.b.Eval(x)
	var y nf.Elem
	switch {
	case !a.IsZero():
		y = w.Sub(b).Div(a.Times(2))
	case !b.IsZero() && w.Equal(b):
		y = ch.c.Eval(x).Div(b).Neg()
	default:
		return nil
	}
	if ch.swapped {
		x, y = y, x
	}
	z := nf.Big(x.Den())
	return []nf.Elem{x.Mul(z), y.Mul(z.Square()), z}
}

// above solves X(x) = x(p), for the function X of degree 4 that the covering map is on x. Its poles lie above O.
func (ch *coverChart) above(ctx context.Context, p ec.Point) (model.Point, error) {
	fibre := ch.q.Map.X.Den
	if !p.IsZero() {
		fibre = ch.q.Map.X.Num.Sub(fibre.Scale(p.X))
	}
	lines, err := lineRoots(ctx, poly.Univariate(fibre, "x"))
	form := poly.Form([]string{"x", "z"}, 4, ch.q.Coeffs())
	for _, line := range lines {
		if w, ok, err := nf.Q.Root(ctx, form.Eval([]string{"x", "z"}, line[:]), 2); ok || err != nil {
			return model.Point{line[0], w, line[1]}, err
		}
	}
	return nil, err
}
