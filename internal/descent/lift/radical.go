package lift

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
)

// Radical is the fibre for p = 5 or 7 written over N(t), where t^p = Lambda is a small integer of the real
// subfield of N. It is a unit at the primes that can divide a Selmer class, up to a few small p-th powers.
type Radical struct {
	*Fibre
	Lambda   nf.Elem
	Pure     *nf.Field   // N(t)
	Zeta     nf.Elem     // sigma(t)/t
	Coset    []ec.Point  // T + iS, over N(t)
	Vanisher ec.Function // over N, with divisor the coset less p(O), and leading coefficient 1
	inM      nf.Elem     // t
}

var radicalSlot lazy.Slot[*Radical]

// RadicalOf presents the fibre of a group inside Q*/Q*^p, for p > 3, whose curve has one p-isogeny.
func RadicalOf(ctx context.Context, h *cohom.Group) (*Radical, error) {
	f, err := FibreOf(ctx, h)
	if err != nil {
		return nil, err
	}
	return radicalSlot.Get(&f.Memo, func() (*Radical, error) {
		p, e := int(h.P), h.Curve()
		lambda, t, err := f.smallRadicand(ctx)
		if err != nil {
			return nil, err
		}
		r := &Radical{Fibre: f, Lambda: lambda, Pure: nf.Radical(f.N.Field(), p, lambda, "t"), inM: t}
		// The coefficient of t^i in z is the trace of z t^(p-i), over p Lambda.
		powers, scale := t.Powers(p+1), lambda.Times(p).Inv()
		point := f.T.Map(func(z nf.Elem) nf.Elem {
			return r.Pure.FromCoeffs(zmat.Build(p, func(i int) nf.Elem { return z.Mul(powers[p-i]).Trace().Mul(scale) })...)
		})
		r.Zeta = f.Sigma(t).Mul(powers[p-1]).Div(lambda).Coeffs()[0]
		for range p {
			r.Coset = append(r.Coset, point)
			point = point.Map(func(z nf.Elem) nf.Elem { return Conjugate(z, r.Zeta) })
		}
		if !e.Contains(point) || !e.Add(point, f.S).Equal(r.Coset[1]) {
			return nil, fault.New(fault.Internal, "sigma does not translate by S over the radical, for the %s", h.Isogeny)
		}
		r.Vanisher, err = vanisher(ctx, e, point, p)
		return r, err
	})
}

// Conjugate returns the image of an element of a radical extension when its generator is multiplied by zeta.
func Conjugate(z, zeta nf.Elem) nf.Elem {
	coeffs := z.Coeffs()
	for i, power := range zeta.Powers(len(coeffs)) {
		coeffs[i] = coeffs[i].Mul(power)
	}
	return z.Field().FromCoeffs(coeffs...)
}

// smallRadicand returns Lambda, and its p-th root in M.
//
// Galois acts on the group of M/N by the inverse of the cyclotomic character, and so on the class of Kummer
// by its square. Complex conjugation therefore fixes that class, and x conj(x) is in the class of x^2.
func (f *Fibre) smallRadicand(ctx context.Context) (lambda, root nf.Elem, err error) {
	p, n := int(f.H.P), f.N.Field()
	support, err := f.N.PrimesAbove(ctx, f.H.Primes...)
	if err != nil {
		return lambda, root, err
	}
	small, _, err := f.N.ReduceModPowers(ctx, f.Kummer, p, support)
	if err != nil {
		return lambda, root, err
	}
	// Every power of the class gives the same field, so we take the one that comes out smallest.
	exponent := 0
	for k := 1; k < p; k++ {
		x, _, err := f.N.ReduceModPowers(ctx, small.Pow(k), p, support)
		if err != nil {
			return lambda, root, err
		}
		if x = x.Mul(x.At(n.Gen().Inv())); k == 1 || x.Bits() < lambda.Bits() {
			lambda, exponent = x, 2*k%p
		}
	}
	c, ok, err := n.Root(ctx, lambda.Div(f.Kummer.Pow(exponent)), p)
	if !ok {
		return lambda, root, cmp.Or(err, fault.New(fault.Internal, "the Kummer class is not real, for the %s", f.H.Isogeny))
	}
	return lambda, f.resolvent.Pow(exponent).Mul(c), nil
}

// vanisher returns the function x^((p-3)/2) y + ... over the base of a field of degree p that is 0 at a point
// over that field, and so at its conjugates. Those have the sum O, which is why p - 1 coefficients suffice.
func vanisher(ctx context.Context, e *ec.Curve, point ec.Point, p int) (ec.Function, error) {
	xs, y := point.X.Powers(p/2+1), e.Ordinate(point)
	monomials := slices.Concat(xs, seq.Map(xs[:p/2], y.Mul))
	columns := seq.Map(monomials, nf.Elem.Coeffs)
	c, ok, err := matrix.FromColumns(columns[:p-1], p).Solve(ctx, monomials[p-1].Over(-2).Coeffs())
	if !ok {
		return ec.Function{}, cmp.Or(err, fault.New(fault.Internal, "no function vanishes on a coset of the torsion of %s", e))
	}
	return ec.Function{U: c[:p/2+1], V: append(nf.Poly(c[p/2+1:]), nf.Frac(1, 2))}, nil
}
