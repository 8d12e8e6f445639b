package lift

import (
	"context"

	"desc/internal/cohom"
	"desc/internal/ec"
	"desc/internal/fault"
	"desc/internal/nf"
	"desc/internal/normeq"
)

// Normal is the model y^2 = x^3 + Delta (Eps x + Eta)^2 of a curve with a 3-isogeny, on which
// S = (0, Eta sqrt(Delta)) (van Beek 2.4). Delta is a squarefree integer.
type Normal struct {
	Delta, Eps, Eta nf.Elem
	Sqrt            nf.Elem        // in K
	Shift           ec.Isomorphism // from the minimal model
}

// NormalOf returns the normal model of the codomain, for a group of degree 3.
func NormalOf(h *cohom.Group) Normal {
	e, x := h.Curve(), h.S.X.Lowest()
	n := Normal{Sqrt: squareRoot(h.Field()), Shift: e.Change(nf.Int(1), x, e.A1.Over(-2), e.WithOrdinate(x, nf.Int(0)).Y)}
	n.Delta = n.Sqrt.Square().Lowest()
	n.Eta = n.Shift.Apply(h.S).Y.Div(n.Sqrt).Lowest()
	n.Eps = n.Shift.To.A4.Div(n.Delta.Mul(n.Eta).Times(2))
	return n
}

// squareRoot returns the root of the squarefree integer that gives a field of degree 1 or 2.
func squareRoot(k *nf.Field) nf.Elem {
	if k == nf.Cyclotomic(3) {
		return k.Gen().Times(2).Add(nf.Int(1))
	}
	return k.Gen()
}

// cubicFibre is explicit. The points of order 3 outside <S> lie on the two lines
// y = ±(Eps x + 3 Eta) sqrt(Delta/-3). Putting Eps x + 3 Eta = theta x on the curve gives
// theta^3 = Eps^3 - 27 Eta/(4 Delta), which is the discriminant times a cube.
func cubicFibre(ctx context.Context, h *cohom.Group) (*Fibre, error) {
	n, dual := NormalOf(h), h.Dual.Field()
	f := &Fibre{H: h, N: h.Dual.Order, inN: h.Field().Gen()}
	switch {
	case dual == nf.Q:
		f.N = h.Order
	case h.Field() != nf.Q:
		compositum := nf.Extend(dual, nf.Cyclotomic(3).Modulus(), "w")
		var err error
		if f.N, err = compositum.MaximalOrder(ctx, h.Curve().Primes); err != nil {
			return nil, err
		}
		f.inN = dual.Gen().Mul(compositum.Gen().Times(2).Add(nf.Int(1)))
		if !f.inN.Square().Equal(n.Delta) {
			f.inN = f.inN.Over(3)
		}
	}
	free, factor, err := h.Curve().Primes.PowerFree(ctx, n.Eps.Pow(3).Sub(n.Eta.Times(27).Div(n.Delta.Times(4))).Rat(), 3)
	if err != nil {
		return nil, err
	}
	sign := nf.Int(free.Sign())
	d, zeta := nf.Big(free).Mul(sign), f.N.Field().Gen()
	f.M = nf.Radical(f.N.Field(), 3, d, "t")
	f.Kummer, f.sigma = d, f.M.Gen().Mul(zeta)
	if f.Field, f.root = dual, d; !d.IsOne() {
		f.Field = nf.Radical(dual, 3, d, "t")
		f.root = f.Field.Gen()
	}
	theta := f.M.Gen().Mul(nf.Rat(factor).Mul(sign))
	x := nf.Poly{n.Eps.Square(), n.Eps, nf.Int(1)}.Eval(theta).Mul(n.Delta.Mul(nf.Frac(-4, 9)))
	y := x.Mul(theta).Mul(f.Embed(n.Sqrt).Div(zeta.Times(2).Add(nf.Int(1))))
	f.S, f.T = h.S.Map(f.Embed), n.Shift.Back(ec.Point{X: x, Y: y})
	if !h.Curve().Add(f.T, f.S).Equal(f.T.Map(f.Sigma)) {
		return nil, fault.New(fault.Internal, "sigma does not translate by S, for the %s", h.Isogeny)
	}
	f.solve = func(ctx context.Context, a nf.Elem) (nf.Elem, error) { return f.cubicRho(ctx, d, a) }
	return f, nil
}

// cubicRho solves N(xi) = a in K(theta), and makes from xi a rho for which B = rho/sigma^2(rho) is a
// class over Q. With a conj(a) = C^3, that is (a/C) sigma(conj xi)/xi; for K = Q it is sigma^2(xi).
func (f *Fibre) cubicRho(ctx context.Context, d, a nf.Elem) (nf.Elem, error) {
	xi, err := normeq.Solve(ctx, d, a, normeq.Options{Primes: f.H.Curve().Primes})
	if err != nil {
		return a, err
	}
	theta := f.M.Gen()
	if f.H.Field() == nf.Q {
		return xi.At(f.Sigma(f.sigma)), nil
	}
	c, _, err := nf.Q.Root(ctx, a.Norm(), 3)
	if err != nil {
		return a, err
	}
	conjugate := xi.Map(func(x nf.Elem) nf.Elem { return f.Embed(x.Conj()) }, f.sigma)
	return conjugate.Mul(f.Embed(a.Div(c))).Div(xi.Map(f.Embed, theta)), nil
}
