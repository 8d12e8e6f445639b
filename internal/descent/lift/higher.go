package lift

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
)

// higherFibre serves p = 5 and 7, with S rational and N = Q(zeta). The fibre is that of the dual isogeny
// above a generator of the kernel of phi. The generator of M is p x(T), which is integral, and its
// conjugates differ by units away from p and the bad primes, where the p-torsion reduces injectively.
func higherFibre(ctx context.Context, h *cohom.Group) (*Fibre, error) {
	p, e, dual := int(h.P), h.Curve(), h.Dual.Isogeny
	f := &Fibre{H: h, N: h.Dual.Order, S: h.S, inN: nf.Int(1)}
	n := f.N.Field()
	target := h.Dual.Model.Back(h.Dual.S)
	numerator, denominator := dual.XMap()
	toDomain := nf.Poly{h.Model.R, h.Model.U.Square().Over(p)}
	f.M = nf.Extend(n, numerator.Sub(denominator.Scale(target.X)).Compose(toDomain), "t")
	x := toDomain.Eval(f.M.Gen())
	slope := numerator.Derivative().Sub(denominator.Derivative().Scale(target.X)).Eval(x).Div(denominator.Eval(x))
	t := h.Model.Apply(dual.Domain.WithOrdinate(x, dual.Codomain.Ordinate(target).Mul(dual.Scale()).Div(slope)))

	pairing := e.WeilPairing(f.S, t, p)
	k := slices.IndexFunc(n.Gen().Powers(p), pairing.Equal)
	if k < 1 {
		return nil, fault.New(fault.Internal, "the fibre of the %s has Weil pairing %s", dual, pairing)
	}
	f.T, f.sigma = e.Mul(h.P.Inv(k), t), e.Add(t, e.Mul(k, f.S)).X.Times(p)
	// Some Lagrange resolvent of the generator is not zero.
	for j := 1; f.Kummer.Field() == nil || f.Kummer.IsZero(); j++ {
		f.Kummer = nf.Poly(f.Orbit(f.M.Gen())).Eval(n.Gen().Pow(j)).Pow(p).Coeffs()[0]
	}

	f.Field, f.root = f.M, f.M.Gen()
	isogenies, err := e.Isogenies(ctx, p)
	if err != nil {
		return nil, err
	}
	// Each eta below is fixed with <T>. It takes the place of exponent 0 in B, which makes B a class over Q.
	solve := (&lineField{fibre: f}).solve
	if len(isogenies) > 1 {
		// The second kernel meets the fibre in one point, and eta is a there and 1 at the others.
		line := f.M.Modulus().GCD(isogenies[1].Kernel.Compose(nf.Poly{nf.Int(0), nf.Frac(1, p)}))
		others, _ := f.M.Modulus().DivMod(line)
		f.Field, f.root = n, line[0].Neg().In(n)
		idempotent := others.Eval(f.M.Gen()).Div(others.Eval(f.root))
		solve = func(_ context.Context, a nf.Elem) (nf.Elem, error) {
			return idempotent.Mul(a.Sub(nf.Int(1))).Add(nf.Int(1)), nil
		}
	}
	f.solve = func(ctx context.Context, a nf.Elem) (nf.Elem, error) {
		eta, err := solve(ctx, a)
		if err != nil {
			return a, err
		}
		return f.Orbit(eta)[p/2+1], nil
	}
	return f, nil
}

// lineTrace returns the sum of the x of the pairs of points of <T>.
func lineTrace(e *ec.Curve, t ec.Point, p int) nf.Elem {
	sum, multiple := t.X, t
	for range p/2 - 1 {
		multiple = e.Add(multiple, t)
		sum = sum.Add(multiple.X)
	}
	return sum
}
