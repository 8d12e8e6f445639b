package ec

import (
	"context"
	"fmt"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Isogeny is a rational isogeny of prime degree: Vélu's quotient, then an isomorphism.
type Isogeny struct {
	Domain, Codomain *Curve
	Degree           int
	Kernel           nf.Poly // monic, with the x of the kernel's affine points for roots
	Memo             lazy.Memo

	finish Isomorphism // from Vélu's model to the codomain
	dual   lazy.Value[*Isogeny]
}

// quotient returns Vélu's model of E/K, whose differential pulls back to that of E. With g the cubic
// of E, a pair of points ±Q in K adds v = g'(x_Q)/2 and w = g(x_Q) + x_Q v; a point of order 2, half that.
func (e *Curve) quotient(kernel nf.Poly, degree int) *Curve {
	// The sum of a cubic over the roots of the kernel needs only their first power sums, which come from
	// its top three coefficients.
	n := kernel.Degree()
	a, b, c := kernel.Coeff(n-1), kernel.Coeff(n-2), kernel.Coeff(n-3)
	sums := []nf.Elem{nf.Int(n), a.Neg(), a.Square().Sub(b.Times(2)), a.Mul(b).Sub(c).Times(3).Sub(a.Pow(3))}
	slope := e.Cubic().Derivative().Scale(nf.Frac(1, 2))
	v, w := matrix.Dot(slope, sums[:3]), matrix.Dot(e.Cubic().Add(slope.Shift(1)), sums)
	if degree == 2 {
		v, w = v.Over(2), w.Over(2)
	}
	return model(e.field, [5]nf.Elem{e.A1, e.A2, e.A3, e.A4.Sub(v.Times(5)), e.A6.Sub(e.B2.Mul(v)).Sub(w.Times(7))}, e.Primes)
}

// XMap returns the x-coordinate of the image as a quotient of polynomials.
func (f *Isogeny) XMap() (numerator, denominator nf.Poly) {
	g, h := f.Domain.Cubic(), f.Kernel
	if f.Degree == 2 {
		numerator, denominator = h.Shift(1).Add(nf.Poly{g.Derivative().Eval(h[0].Neg()).Over(4)}), h
	} else {
		// Summing Vélu's partial fractions gives p x - 2 (sum of roots) - (g'/2)(h'/h) - g (h'/h)'.
		dh := h.Derivative()
		denominator = h.Mul(h)
		numerator = denominator.Mul(nf.Poly{h[len(h)-2].Times(2), nf.Int(f.Degree)}).
			Sub(g.Derivative().Scale(nf.Frac(1, 2)).Mul(dh).Mul(h)).
			Sub(g.Mul(dh.Derivative().Mul(h).Sub(dh.Mul(dh))))
	}
	return numerator.Sub(denominator.Scale(f.finish.R)).Scale(f.finish.U.Pow(-2)), denominator
}

// YMap returns the y-coordinate of the image as a quotient of polynomials in x and y.
func (f *Isogeny) YMap() (numerator, denominator poly.Poly) {
	n, d := f.XMap()
	e, to := f.Domain, f.Codomain
	// Over d^2, of which the kernel polynomial cancels when the degree is odd.
	slope := n.Derivative().Mul(d).Sub(n.Mul(d.Derivative())).Scale(f.Scale().Inv())
	parts := []nf.Poly{slope, slope.Mul(nf.Poly{e.A3, e.A1}).Sub(n.Scale(to.A1).Add(d.Scale(to.A3)).Mul(d)).Scale(nf.Frac(1, 2)), d.Mul(d)}
	inX := seq.Map(parts, func(g nf.Poly) poly.Poly {
		if f.Degree > 2 {
			g, _ = g.DivMod(f.Kernel)
		}
		return poly.Univariate(g, "x")
	})
	return inX[0].Mul(poly.Var("y")).Add(inX[1]), inX[2]
}

// Scale returns the u for which the codomain's differential pulls back to u times the domain's.
func (f *Isogeny) Scale() nf.Elem { return f.finish.U }

// Apply maps a point of the domain to the codomain.
func (f *Isogeny) Apply(p Point) Point {
	if p.IsZero() || f.Kernel.Eval(p.X).IsZero() {
		return Point{}
	}
	numerator, denominator := f.XMap()
	inverse := denominator.Eval(p.X).Inv()
	x := numerator.Eval(p.X).Mul(inverse)
	// The differential is dx over the ordinate, so the ordinate is multiplied by X'(x)/u.
	slope := numerator.Derivative().Eval(p.X).Sub(x.Mul(denominator.Derivative().Eval(p.X))).Mul(inverse)
	return f.Codomain.WithOrdinate(x, f.Domain.Ordinate(p).Mul(slope).Div(f.Scale())).Map(nf.Elem.Lowest)
}

// Dual returns the isogeny back to the domain whose composite with f is multiplication by the degree.
func (f *Isogeny) Dual(ctx context.Context) (*Isogeny, error) {
	return f.dual.Get(func() (*Isogeny, error) {
		kernels, err := f.Codomain.kernels(ctx, f.Degree)
		if err != nil {
			return nil, err
		}
		// An isogeny is determined by its codomain and its action on differentials.
		for _, kernel := range kernels {
			if finish, ok := f.Codomain.quotient(kernel, f.Degree).ScaledTo(f.Domain, nf.Int(f.Degree).Div(f.Scale())); ok {
				dual := &Isogeny{Domain: f.Codomain, Codomain: f.Domain, Degree: f.Degree, Kernel: kernel, finish: finish}
				dual.dual.Set(f)
				return dual, nil
			}
		}
		return nil, fault.New(fault.Internal, "found no dual of the %s", f)
	})
}

// KernelPoint returns a rational point that generates the kernel, or O if there is none.
func (f *Isogeny) KernelPoint(ctx context.Context) (Point, error) {
	xs, err := f.Domain.field.Roots(ctx, f.Kernel)
	if len(xs) == 0 {
		return Point{}, err
	}
	ordinate, ok, err := f.Domain.field.Root(ctx, f.Domain.Cubic().Eval(xs[0]), 2)
	if !ok {
		return Point{}, err
	}
	return f.Domain.WithOrdinate(xs[0], ordinate).Map(nf.Elem.Lowest), nil
}

// Equal reports whether the isogenies are the same map between the same models.
func (f *Isogeny) Equal(g *Isogeny) bool {
	return f == g || f.Domain.Equal(g.Domain) && f.Codomain.Equal(g.Codomain) && f.Kernel.Equal(g.Kernel) && f.Scale().Equal(g.Scale())
}

func (f *Isogeny) String() string {
	return fmt.Sprintf("%d-isogeny from %s to %s", f.Degree, f.Domain.Equation(), f.Codomain)
}
