// Package exchange finds the pushout function of a Selmer class of an isogeny phi: E -> F over Q, of degree p > 3,
// from the units of one field of degree p.
//
// Let R generate the kernel of phi, over the field K'. The points of the covering of a class that lie above O
// have a field L of degree p. Over M = LK' the covering is E, and a generator sigma of Gal(M/K') acts on it as the
// translation by R. The function h = p(x - x(R)) has the divisor (R) + (-R) - 2(O), so its norm to K' is a constant
// Lambda. For a Selmer class Lambda is the norm of some Eta in M. By Hilbert's theorem 90 there is then a function g
// with g/sigma(g) = h/Eta. The inverse of its norm has p times a divisor in the class of R, and is the pushout function.
//
// Package lift asks instead that the class be a norm from the field of the p-th root of Lambda. Both say that one
// cup product is 0. But that field has the large primes of the curve, and L has only those of the class.
package exchange

import (
	"context"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
)

// Kernels is what the classes of one group share: a field over which both kernels are mu_p, and the constant Lambda.
type Kernels struct {
	H      *cohom.Group
	n      *nf.Field // K' with the p-th roots of unity
	zeta   nf.Elem   // the Weil pairing of the generators of the two kernels
	lambda nf.Elem

	inN                    nf.Elem // the image of the generator of K, the field of the classes
	numerator, denominator nf.Poly // of the x of phi, from p times the x of one small model to the x of the other
}

// KernelsOf returns those of a group.
func KernelsOf(ctx context.Context, h *cohom.Group) (*Kernels, error) {
	p, dual := int(h.P), h.Dual
	k := &Kernels{H: h, n: dual.Field()}
	numerator, denominator := h.Isogeny.XMap()
	toDomain := nf.Poly{dual.Model.R, dual.Model.U.Square().Over(p)}
	k.numerator = numerator.Sub(denominator.Scale(h.Model.R)).Compose(toDomain)
	k.denominator = denominator.Scale(h.Model.U.Square()).Compose(toDomain)
	k.lambda = k.fibre(nf.Int(0)).Eval(dual.S.X.Times(p)).Neg()

	factors, err := k.n.Factor(ctx, nf.Cyclotomic(p).Modulus())
	if err != nil {
		return nil, err
	}
	root := factors[0].Poly[0].Neg()
	if factors[0].Poly.Degree() > 1 {
		k.n = nf.Extend(k.n, factors[0].Poly, "w")
		root = k.n.Gen()
	}
	return k, k.pairKernels(ctx, root)
}

// embed maps an element of K into N.
func (k *Kernels) embed(a nf.Elem) nf.Elem { return a.In(k.H.Field()).At(k.inN) }

// fibre returns the monic polynomial whose roots are p times the x of the points that phi sends to the given x.
func (k *Kernels) fibre(x nf.Elem) nf.Poly { return k.numerator.Sub(k.denominator.Scale(x)).Monic() }

// pairKernels finds the Weil pairing, and with it K inside N. The Eisenstein series of weight 1 is its own Fourier
// transform: the sum of zeta^(ij) Z(iR) over i is u Z(jS), where phi scales the differential by u. Tate's curve shows it.
func (k *Kernels) pairKernels(ctx context.Context, root nf.Elem) (err error) {
	h, p, d := k.H, int(k.H.P), k.H.Degree()
	u := h.Isogeny.Scale().Mul(h.Model.U).Div(h.Dual.Model.U)
	atR, atS := eisenstein(h.Dual.Curve(), h.Dual.S, p).Scale(u.Inv()), eisenstein(h.Curve(), h.S, p)
	// The Z(jS) generate K, so some combination of them does, and the generator of K is a polynomial in that.
	inCombination, weight := nf.Poly{nf.Int(1)}, nf.Int(0)
	for found := d == 1; !found; {
		weight = weight.Add(nf.Int(1))
		powers := seq.Map(atS.Eval(weight).In(h.Field()).Powers(d), nf.Elem.Coeffs)
		if inCombination, found, err = matrix.FromColumns(powers, d).Solve(ctx, h.Field().Gen().Coeffs()); err != nil {
			return err
		}
	}
	for _, k.zeta = range root.Powers(p)[1:] {
		transform := nf.Poly(seq.Map(k.zeta.Powers(p), atR.Eval))
		k.inN = inCombination.Eval(transform.Eval(weight))
		isMap := d == 1 || h.Field().Modulus().Eval(k.inN).IsZero()
		if isMap && transform.Equal(seq.Map(atS, k.embed)) {
			return nil
		}
	}
	return fault.New(fault.Internal, "no root of unity pairs the kernels of the %s", h.Isogeny)
}

// eisenstein returns Z(0), Z(S), ..., Z((p-1)S) for a point of order p. The odd function Z is Weierstrass's zeta
// less its linear part, so Z(P + Q) - Z(P) - Z(Q) is the slope of the line through P and Q.
func eisenstein(e *ec.Curve, s ec.Point, p int) nf.Poly {
	sums := nf.Poly{nf.Int(0), nf.Int(0)} // Z(iS) - iZ(S)
	for i, multiple := 1, s; i < p-1; i, multiple = i+1, e.Add(multiple, s) {
		sums = append(sums, sums[i].Add(e.Slope(multiple, s)).Add(e.A1.Over(2)))
	}
	first := sums[p-1].Over(-p)
	for i := range sums {
		sums[i] = sums[i].Add(first.Times(i))
	}
	return sums
}
