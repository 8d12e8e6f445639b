package certificate

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/model/cubic"
	"desc/internal/rank/checker"
)

// pushoutOf returns the witnesses for the row of a class, whose covering has the given Jacobian. The row is not 0, so
// the covering has no rational divisor of degree 1 or 2. That keeps the divisors below apart from each other.
func pushoutOf(ctx context.Context, class cohom.Class, jacobian *ec.Curve, primes []*big.Int,
) (w checker.Pushout, err error) {
	plane, err := cover.PlaneOf(ctx, class)
	if err != nil {
		return w, err
	}
	covering, err := cubic.New(plane.Form)
	if err != nil {
		return w, err
	}
	form, err := cover.PushoutForm(ctx, class, true)
	if err != nil {
		return w, err
	}
	c, order := plane.Form, class.Group.Dual.Order
	if form, err = cover.Normalise(ctx, order, form, c); err != nil {
		return w, err
	}
	complete := completeConjugate
	if order.Field() == nf.Q {
		complete = completeRational
	}
	cube, err := complete(ctx, order, c, form)
	if err != nil {
		return w, err
	}
	scale, err := scaleOf(ctx, covering.C4, covering.C6, jacobian)
	if err != nil {
		return w, err
	}
	w = cube.witnesses(c)
	w.Scale = ratOf(scale)
	if w.Prime, err = separatingPrime(c, cube.p, cube.q); err != nil {
		return w, err
	}
	size := cube.size()
	for _, p := range primes {
		point, err := nearPoint(c, size, p, func(digits int) ([]nf.Elem, error) { return covering.LocalPoint(ctx, p, digits) })
		if err != nil {
			return w, err
		}
		w.Local = append(w.Local, point)
	}
	return w, nil
}

// scaleOf returns the u for which c4 and c6 are u^4 and u^6 times those of a curve.
func scaleOf(ctx context.Context, c4, c6 nf.Elem, e *ec.Curve) (nf.Elem, error) {
	m, err := isomorphism(ctx, modelOf(e.Primes, zero, c4.Over(-48), c6.Over(-864)), e)
	return m.U, err
}

// A cubeIdentity is three integral forms for which PQ, or else the norm of P + wQ, is a constant times H^3 on a cubic.
type cubeIdentity struct {
	p, q, h  poly.Poly
	rational bool // whether it is PQ
}

func (f cubeIdentity) product() poly.Poly {
	if f.rational {
		return f.p.Mul(f.q)
	}
	return eisensteinForm{f.p, f.q}.norm()
}

// size returns the norm of the pushout form.
func (f cubeIdentity) size() poly.Poly {
	if f.rational {
		return f.p.Pow(2)
	}
	return f.product()
}

// witnesses scales the forms until the constant is an integer.
func (f *cubeIdentity) witnesses(c poly.Poly) checker.Pushout {
	ratio := func() nf.Elem {
		above, _ := f.product().Remainder(c)
		below, _ := f.h.Pow(3).Remainder(c)
		return above.Coeffs()[0].Div(below.Coeffs()[0])
	}
	denominator := nf.Big(ratio().Den())
	if f.q = f.q.Scale(denominator); !f.rational {
		f.p = f.p.Scale(denominator)
	}
	k := ratio()
	_, g := f.product().Sub(f.h.Pow(3).Scale(k)).Remainder(c)
	list := func(f poly.Poly, degree int) []checker.Int { return seq.Map(f.FormCoeffs(cubic.Vars, degree), intOf) }
	return checker.Pushout{C: list(c, 3), P: list(f.p, 3), Q: list(f.q, 3), K: intOf(k), H: list(f.h, 2), G: list(g, 3)}
}

// completeConjugate finds H for a form over Q(w). Its norm over H^3 is constant on the cubic, which says that the
// Jacobian determinant of the three vanishes there. That is linear in H.
func completeConjugate(ctx context.Context, order *nf.Order, c, form poly.Poly) (f cubeIdentity, err error) {
	k := order.Field()
	w, _, err := k.RootOfUnity(ctx, 3)
	if err != nil {
		return f, err
	}
	q := form.Map(func(a nf.Elem) nf.Elem { return a.Sub(a.In(k).Conj()).Div(w.Sub(w.Conj())).Lowest() })
	f = cubeIdentity{p: form.Sub(q.Scale(w)).Map(nf.Elem.Lowest), q: q}
	norm := f.product()
	solutions, err := vanishing(ctx, c, 8, multiples(2, func(h poly.Poly) poly.Poly { return jacobianOf(c, norm, h) }))
	if err != nil {
		return f, err
	}
	f.h = poly.Form(cubic.Vars, 2, solutions[0]).Primitive()
	return f, nil
}

// completeRational finds Q and H for a rational form P with divisor 3D. The Jacobian determinant of the cubic, P and a
// line vanishes on 2D. So a conic H passes through D if its product with that is a multiple of P. Then P divides H^3.
func completeRational(ctx context.Context, order *nf.Order, c, p poly.Poly) (f cubeIdentity, err error) {
	f = cubeIdentity{p: p, rational: true}
	solutions, err := vanishing(ctx, c, 6, slices.Concat(multiples(2, jacobianOf(c, p, varZ).Mul), multiples(3, p.Mul)))
	if err != nil {
		return f, err
	}
	conics := seq.Map(solutions, func(v []nf.Elem) []nf.Elem { return v[:6] })
	conics = slices.DeleteFunc(conics, func(v []nf.Elem) bool { return nf.Content(v...).IsZero() })
	short, err := order.ShortInSpan(ctx, conics)
	if err != nil {
		return f, err
	}
	f.h = poly.Form(cubic.Vars, 2, matrix.New(conics...).Transpose().Apply(short[0])).Primitive()
	if solutions, err = vanishing(ctx, c, 6, append(multiples(3, p.Mul), f.h.Pow(3))); err != nil {
		return f, err
	}
	i := slices.IndexFunc(solutions, func(v []nf.Elem) bool { return !v[10].IsZero() })
	if i < 0 {
		return f, fault.New(fault.Internal, "%s does not cut three times a divisor on %s", p, c)
	}
	f.q, err = cover.Normalise(ctx, order, poly.Form(cubic.Vars, 3, solutions[i][:10]), c)
	return f, err
}

// multiples applies a map to each monomial of a degree.
func multiples(degree int, f func(poly.Poly) poly.Poly) []poly.Poly {
	return seq.Map(poly.Monomials(3, degree), func(exponents []int) poly.Poly {
		return f(poly.New(cubic.Vars, []poly.Term{{Coeff: one, Exponents: exponents}}))
	})
}

// vanishing returns a basis of the combinations of some forms of a degree that vanish on a cubic. There must be one.
func vanishing(ctx context.Context, c poly.Poly, degree int, forms []poly.Poly) ([]matrix.Vector, error) {
	rows := seq.Map(forms, func(f poly.Poly) matrix.Vector {
		remainder, _ := f.Remainder(c)
		return remainder.FormCoeffs(cubic.Vars, degree)
	})
	basis, err := matrix.New(rows...).Transpose().Kernel(ctx)
	if len(basis) == 0 {
		return nil, cmp.Or(err, fault.New(fault.Internal, "a pushout form does not cut three times a divisor on %s", c))
	}
	return basis, nil
}

// jacobianOf returns the determinant of the gradients of three forms.
func jacobianOf(f, g, h poly.Poly) (det poly.Poly) {
	for i, u := range cubic.Vars {
		v, w := cubic.Vars[(i+1)%3], cubic.Vars[(i+2)%3]
		minor := g.Derivative(v).Mul(h.Derivative(w)).Sub(g.Derivative(w).Mul(h.Derivative(v)))
		det = det.Add(f.Derivative(u).Mul(minor))
	}
	return det
}

// separatingPrime returns a prime modulo which the multiples of some cubic forms span all the forms of degree 7.
func separatingPrime(forms ...poly.Poly) (int, error) {
	var products []poly.Poly
	for _, f := range forms {
		products = append(products, multiples(4, f.Mul)...)
	}
	for p := 1<<15 - 1; p > 1<<15-200; p-- {
		if !arith.IsSmallPrime(p) {
			continue
		}
		rows := seq.Map(products, func(f poly.Poly) fp.Vector {
			return seq.Map(f.FormCoeffs(cubic.Vars, 7), func(a nf.Elem) int { return arith.Residue(a.Num(), p) })
		})
		if fp.Field(p).Rank(rows) == len(rows[0]) {
			return p, nil
		}
	}
	return 0, fault.New(fault.Internal, "the forms %v have a common zero", forms)
}
