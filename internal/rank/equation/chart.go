package equation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/plane"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// A chart ties the user's equation to a genus one model of degree 2, 3 or 4. A point of the equation has its
// coordinates in the order of Model.Vars, with a last one that is 1 for a finite point.
type chart interface {
	// weight is that of the second coordinate of such a point.
	weight() int
	// toModel returns the coordinates on the model of a point of the equation. The caller checks them.
	toModel(p []nf.Elem) model.Point
	// fromModel is the inverse, or nil for a point at infinity that has no such form.
	fromModel(p model.Point) []nf.Elem
	// toModelFormulas is toModel for the general point.
	toModelFormulas(p []poly.Poly) []poly.Ratio
	// fromModelFormulas is fromModel for the general point. The last coordinate is 1.
	fromModelFormulas(p []poly.Poly) []poly.Ratio
}

// newChart returns the chart, and the model as a covering of the minimal model of its Jacobian.
func newChart(ctx context.Context, m *curvetext.Model, primes *arith.Primes) (chart, model.Arithmetic, error) {
	if len(m.Forms) == 2 {
		c, err := Pair(ctx, m.System, primes)
		return plainChart{}, c, err
	}
	if m.Equation.Degree() == 3 && !m.Weighted {
		c, err := Cubic(ctx, m.Equation, primes)
		if errors.Is(err, fault.ErrSingular) {
			err = plane.Refusal(ctx, m.Equation, m.Text)
		}
		return plainChart{}, c, err
	}
	d, exchanged, err := plane.AsDoubleCover(ctx, m.Equation)
	if err != nil {
		return nil, nil, err
	}
	if d == nil {
		return nil, nil, plane.Refusal(ctx, m.Equation, m.Text)
	}
	c, err := Quartic(ctx, d.G, primes)
	return &coverChart{d, exchanged, m.Projective && !m.Weighted}, c, err
}

// Quartic returns y^2 = g(x) as a covering of the minimal model of its Jacobian.
func Quartic(ctx context.Context, g nf.Poly, primes *arith.Primes) (model.Arithmetic, error) {
	q, err := quartic.New(g, primes)
	if err != nil {
		return nil, err
	}
	e, err := q.MinimalJacobian(ctx)
	if err != nil {
		return nil, err
	}
	return q.Over(ctx, e)
}

// Cubic does the same for a cubic in x and y.
func Cubic(ctx context.Context, f poly.Poly, primes *arith.Primes) (model.Arithmetic, error) {
	c, err := cubic.New(f.Homogenise("z"))
	if err != nil {
		return nil, err
	}
	covering := c.Over(nil)
	covering.Primes = primes
	e, err := covering.MinimalJacobian(ctx)
	return c.Over(e), err
}

// Pair does the same for two quadratics in three variables, or two quadratic forms in four.
func Pair(ctx context.Context, s *curvetext.System, primes *arith.Primes) (model.Arithmetic, error) {
	vars := s.Variables()
	coeffs := seq.Map(s.Forms, func(f poly.Poly) []nf.Elem {
		f = f.Substitute(vars, seq.Map(quadrics.Vars[:len(vars)], poly.Var))
		if len(vars) == 3 {
			f = f.Homogenise(quadrics.Vars[3])
		}
		return f.FormCoeffs(quadrics.Vars, 2)
	})
	pair, err := quadrics.New(coeffs[0], coeffs[1])
	if errors.Is(err, fault.ErrSingular) {
		return nil, fmt.Errorf("%.200s has no component of genus 1, as %w", s.Text, err)
	} else if err != nil {
		return nil, err
	}
	e, err := pair.MinimalCurve(ctx, primes)
	return pair.Over(e), err
}

// plainChart is for equations that are their own model.
type plainChart struct{}

func (plainChart) weight() int                                { return 1 }
func (plainChart) toModel(p []nf.Elem) model.Point            { return p }
func (plainChart) fromModel(p model.Point) []nf.Elem          { return model.Normalise(p) }
func (plainChart) toModelFormulas(p []poly.Poly) []poly.Ratio { return seq.Map(p, poly.Whole) }

func (plainChart) fromModelFormulas(p []poly.Poly) []poly.Ratio {
	return seq.Map(p, func(f poly.Poly) poly.Ratio { return poly.Ratio{Num: f, Den: p[len(p)-1]} })
}

// coverChart is for an equation that is quadratic in a variable. Its model is the quartic w^2 = G(x).
type coverChart struct {
	*plane.DoubleCover
	exchanged bool // whether x and y have changed places
	isForm    bool // whether the equation was a form in three variables of weight 1
}

func (ch *coverChart) weight() int {
	if ch.isForm {
		return 1
	}
	return 2
}

// sharesInfinity reports whether the equation is y^2 + h(x) y = g(x) up to a factor, which has the same points
// at infinity as its quartic.
func (ch *coverChart) sharesInfinity() bool {
	return ch.A.Degree() == 0 && ch.B.Degree() <= 2 && ch.Q.Degree() == 0 && !ch.exchanged && !ch.isForm
}

// inOrder exchanges two coordinates if the chart does.
func inOrder[T any](ch *coverChart, x, y T) (T, T) {
	if ch.exchanged {
		return y, x
	}
	return x, y
}

func (ch *coverChart) toModel(p []nf.Elem) model.Point {
	switch {
	case p[2].IsZero() && ch.sharesInfinity():
		return model.Point{p[0], ch.A[0].Mul(p[1]).Times(2).Add(ch.B.Coeff(2).Mul(p[0].Square())), p[2]}
	case p[2].IsZero():
		return nil
	}
	x, y := inOrder(ch, p[0].Div(p[2]), p[1].Div(p[2].Pow(ch.weight())))
	w, smooth := ch.W(x, y)
	if !smooth || !nf.Sum(ch.A.Eval(x).Mul(y.Square()), ch.B.Eval(x).Mul(y), ch.C.Eval(x)).IsZero() {
		return nil // where A vanishes, w would not notice
	}
	return model.Point{x, w, nf.Int(1)}
}

func (ch *coverChart) fromModel(p model.Point) []nf.Elem {
	if p[2].IsZero() {
		if !ch.sharesInfinity() {
			return nil
		}
		return []nf.Elem{nf.Int(1), p[1].Div(p[0].Square()).Sub(ch.B.Coeff(2)).Div(ch.A[0].Times(2)), p[2]}
	}
	x := p[0].Div(p[2])
	y, finite := ch.Y(x, p[1].Div(p[2].Square()))
	if !finite {
		return nil
	}
	return ch.finite(x, y)
}

// finite returns the point of the equation that is (x, y) on the double cover.
func (ch *coverChart) finite(x, y nf.Elem) []nf.Elem {
	if x, y = inOrder(ch, x, y); ch.isForm {
		return model.Normalise([]nf.Elem{x, y, nf.Int(1)})
	}
	z := nf.Big(x.Den())
	return []nf.Elem{x.Mul(z), y.Mul(z.Square()), z}
}

// extraPoints returns the rational points of the equation that the model may not have: the singular ones, and
// those of a form on the line z = 0.
func (ch *coverChart) extraPoints(ctx context.Context, f poly.Poly) ([][]nf.Elem, error) {
	singular, err := ch.SingularPoints(ctx)
	points := seq.Map(singular, func(p []nf.Elem) []nf.Elem { return ch.finite(p[0], p[1]) })
	if err != nil || !ch.isForm {
		return points, err
	}
	leading := f.Homogenise("z").CoeffsIn("z")[0]
	lines, err := lineRoots(ctx, leading.Substitute([]string{"y"}, []poly.Poly{poly.Const(nf.Int(1))}))
	for _, line := range lines {
		if leading.Eval(plane.Vars, line).IsZero() {
			points = append(points, model.Normalise(append(slices.Clone(line), nf.Int(0))))
		}
	}
	return points, err
}

func (ch *coverChart) toModelFormulas(p []poly.Poly) []poly.Ratio {
	x, y := inOrder(ch, poly.Ratio{Num: p[0], Den: p[2]}, poly.Ratio{Num: p[1], Den: p[2].Pow(ch.weight())})
	w, _ := ch.Formulas()
	return []poly.Ratio{x, w.Substitute(plane.Vars, []poly.Ratio{x, y}), poly.Whole(poly.Const(nf.Int(1)))}
}

func (ch *coverChart) fromModelFormulas(p []poly.Poly) []poly.Ratio {
	x, w := poly.Ratio{Num: p[0], Den: p[2]}, poly.Ratio{Num: p[1], Den: p[2].Pow(2)}
	_, y := ch.Formulas()
	x, y = inOrder(ch, x, y.Substitute(plane.Vars, []poly.Ratio{x, w}))
	return []poly.Ratio{x, y, poly.Whole(poly.Const(nf.Int(1)))}
}
