// Package surface is elliptic curves over Q(t). Such a curve is an elliptic surface: its points are sections,
// and it has a fibre at each value of t.
package surface

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// Section is a point over Q(t). The zero value is O.
type Section = grouplaw.Point[ratfunc.Func]

// Curve is y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6 over Q(t). Its discriminant is not 0.
type Curve struct {
	grouplaw.Law[ratfunc.Func]
	A6             ratfunc.Func
	B2, B4, B6, B8 ratfunc.Func
	C4, C6, Disc   ratfunc.Func
	Name           string // of the variable

	minimal lazy.Value[Isomorphism]
	fibres  lazy.Value[[]Fibre]
	torsion lazy.Value[*Torsion]
}

// weights are those of a1, a2, a3, a4 and a6.
var weights = [5]int{1, 2, 3, 4, 6}

// New returns the curve with the coefficients a1, a2, a3, a4, a6.
func New(name string, a [5]ratfunc.Func) (*Curve, error) {
	for i, f := range a {
		share := 12 / float64(weights[i])
		if err := ratfunc.CheckSize(share*float64(f.Degree()), share*float64(f.Bits())); err != nil {
			return nil, fault.New(fault.Limit, "the discriminant is too large: %v", err)
		}
	}
	e := model(name, a)
	if e.Disc.IsZero() {
		return nil, fault.New(fault.Value, "%.300s is %w: its discriminant is 0", e, fault.ErrSingular)
	}
	return e, nil
}

func model(name string, a [5]ratfunc.Func) *Curve {
	e := &Curve{Name: name, A6: a[4]}
	e.Law = grouplaw.Law[ratfunc.Func]{K: ratfunc.Field{}, A1: a[0], A2: a[1], A3: a[2], A4: a[3]}
	e.B2 = e.A1.Square().Add(e.A2.Times(4))
	e.B4 = e.A1.Mul(e.A3).Add(e.A4.Times(2))
	e.B6 = e.A3.Square().Add(e.A6.Times(4))
	e.B8 = e.B2.Mul(e.B6).Sub(e.B4.Square()).Over(4)
	e.C4 = e.B2.Square().Sub(e.B4.Times(24))
	e.C6 = e.B2.Mul(e.B4.Times(36).Sub(e.B2.Square())).Sub(e.B6.Times(216))
	e.Disc = e.C4.Pow(3).Sub(e.C6.Square()).Over(1728)
	return e
}

// Ainvs returns a1, a2, a3, a4, a6.
func (e *Curve) Ainvs() []ratfunc.Func { return []ratfunc.Func{e.A1, e.A2, e.A3, e.A4, e.A6} }

// J returns the j-invariant.
func (e *Curve) J() ratfunc.Func { return e.C4.Pow(3).Div(e.Disc) }

// Equal reports whether the variables and the equations are the same.
func (e *Curve) Equal(f *Curve) bool {
	return e == f || e.Name == f.Name && slices.EqualFunc(e.Ainvs(), f.Ainvs(), ratfunc.Func.Equal)
}

// Equation writes the equation.
func (e *Curve) Equation() string {
	one := ratfunc.Int(1)
	left := ratfunc.FormatSum(e.Name, []ratfunc.Func{one, e.A1, e.A3}, []string{"y^2", "x*y", "y"})
	right := ratfunc.FormatSum(e.Name, []ratfunc.Func{one, e.A2, e.A4, e.A6}, []string{"x^3", "x^2", "x", ""})
	return left + " = " + right
}

func (e *Curve) String() string { return e.Equation() + " over Q(" + e.Name + ")" }

// Format writes a section.
func (e *Curve) Format(p Section) string {
	if !p.Affine {
		return "O"
	}
	return "(" + p.X.Format(e.Name) + ", " + p.Y.Format(e.Name) + ")"
}

// Same reports whether two sections are equal.
func Same(p, q Section) bool { return p.Affine == q.Affine && p.X.Equal(q.X) && p.Y.Equal(q.Y) }

// rightSide returns x^3 + a2 x^2 + a4 x + a6.
func (e *Curve) rightSide(x ratfunc.Func) ratfunc.Func {
	return x.Add(e.A2).Mul(x).Add(e.A4).Mul(x).Add(e.A6)
}

// Contains reports whether the coordinates satisfy the equation.
func (e *Curve) Contains(p Section) bool {
	return !p.Affine || p.Y.Mul(ratfunc.Sum(p.Y, e.A1.Mul(p.X), e.A3)).Equal(e.rightSide(p.X))
}

// Point returns the section (x, y), after checking it.
func (e *Curve) Point(x, y ratfunc.Func) (Section, error) {
	p := grouplaw.Affine(x, y)
	if !e.Contains(p) {
		return Section{}, fault.New(fault.Value, "%.200s is not on %.300s", e.Format(p), e)
	}
	return p, nil
}

// LiftX returns the sections with this x.
func (e *Curve) LiftX(ctx context.Context, x ratfunc.Func) ([]Section, error) {
	half := e.A1.Mul(x).Add(e.A3).Over(2)
	root, ok, err := e.rightSide(x).Add(half.Square()).Sqrt(ctx)
	if !ok {
		return nil, err
	}
	p := grouplaw.Affine(x, root.Sub(half))
	return slices.CompactFunc([]Section{e.Neg(p), p}, Same), nil
}

// Times returns n*p, unless its coordinates would pass the limits on a function.
func (e *Curve) Times(ctx context.Context, n *big.Int, p Section) (multiple Section, err error) {
	if n.Sign() < 0 {
		n, p = new(big.Int).Neg(n), e.Neg(p)
	}
	for i := n.BitLen() - 1; i >= 0; i-- {
		// A doubling makes the coordinates about four times as long.
		if err := ratfunc.CheckSize(4*float64(multiple.Y.Degree()), 4*float64(multiple.Y.Bits())); err != nil {
			return Section{}, err
		}
		if multiple, err = e.CheckedAdd(ctx, multiple, multiple); err == nil && n.Bit(i) == 1 {
			multiple, err = e.CheckedAdd(ctx, multiple, p)
		}
		if err != nil {
			return Section{}, err
		}
	}
	return multiple, nil
}

// CheckedAdd returns p + q, unless its coordinates pass the limits on a function.
func (e *Curve) CheckedAdd(ctx context.Context, p, q Section) (Section, error) {
	if err := context.Cause(ctx); err != nil {
		return Section{}, err
	}
	sum := e.Add(p, q)
	return sum, ratfunc.Check(sum.X, sum.Y)
}

// At returns the fibre at a number. The error for a pole of a coefficient, or for a zero of the discriminant,
// wraps fault.ErrSingular.
func (e *Curve) At(t nf.Elem) (*ec.Curve, error) {
	var a [5]nf.Elem
	for i, f := range e.Ainvs() {
		var ok bool
		if a[i], ok = f.At(t); !ok {
			return nil, fault.New(fault.Value, "this model is %w at %s = %.100s, where a coefficient has a pole",
				fault.ErrSingular, e.Name, t)
		}
	}
	fibre, err := ec.Over(t.Field(), a)
	if err != nil {
		return nil, fault.New(fault.Value, "this model is %w at %s = %.100s, where its discriminant is 0",
			fault.ErrSingular, e.Name, t)
	}
	return fibre, nil
}

// PointAt returns the point in which a section meets a smooth fibre. It is O at a pole of x.
func PointAt(p Section, t nf.Elem) ec.Point {
	x, finite := p.X.At(t)
	if !p.Affine || !finite {
		return ec.Point{}
	}
	y, _ := p.Y.At(t)
	return ec.Point{X: x.Lowest(), Y: y.Lowest()}
}

// Substitute returns the curve with a function of the named variable in place of t.
func (e *Curve) Substitute(name string, g ratfunc.Func) (*Curve, error) {
	a, err := composed(g, e.Ainvs()...)
	if err != nil {
		return nil, err
	}
	return New(name, [5]ratfunc.Func(a))
}

// SubstituteIn returns a section on the curve that Substitute gives.
func SubstituteIn(p Section, g ratfunc.Func) (Section, error) {
	xy, err := composed(g, p.X, p.Y)
	if err != nil || !p.Affine {
		return Section{}, err
	}
	return grouplaw.Affine(xy[0], xy[1]), nil
}

func composed(g ratfunc.Func, functions ...ratfunc.Func) ([]ratfunc.Func, error) {
	return seq.Try(functions, func(f ratfunc.Func) (ratfunc.Func, error) { return f.Compose(g) })
}
