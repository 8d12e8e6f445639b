package cohom

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/pari"
)

// kernelField returns the field of a generator of the kernel of f, and the generator. The field is Q,
// or Q(w) with w a root of unity, or Q(r) with r the root of a squarefree integer or of a small polynomial.
func kernelField(ctx context.Context, f, dual *ec.Isogeny) (*nf.Field, ec.Point, error) {
	if s, err := f.KernelPoint(ctx); err != nil || !s.IsZero() {
		return nf.Q, s, err
	}
	// By the Weil pairing, the kernel is mu_p when that of the dual is constant.
	k := nf.Cyclotomic(f.Degree)
	if s, err := dual.KernelPoint(ctx); err != nil {
		return nil, s, err
	} else if s.IsZero() {
		if k, err = splittingField(ctx, f); err != nil {
			return nil, s, err
		}
	}
	xs, err := k.Roots(ctx, f.Kernel)
	if err != nil {
		return nil, ec.Point{}, err
	}
	if len(xs) > 0 {
		if ordinate, ok, err := k.Root(ctx, f.Domain.Cubic().Eval(xs[0]), 2); ok || err != nil {
			return k, f.Domain.WithOrdinate(xs[0], ordinate), err
		}
	}
	return nil, ec.Point{}, fault.New(fault.Internal, "the kernel of the %s is not defined where %s", f, k.Relations())
}

func splittingField(ctx context.Context, f *ec.Isogeny) (*nf.Field, error) {
	factors, err := nf.Q.Factor(ctx, f.Kernel)
	if err != nil {
		return nil, err
	}
	known := f.Domain.Primes
	if x := factors[0].Poly; x.Degree() == 1 {
		d, _, err := known.PowerFree(ctx, f.Domain.Cubic().Eval(x[0].Neg()).Rat(), 2)
		if err != nil {
			return nil, err
		}
		return Quadratic(nf.Big(d)), nil
	}
	k := nf.Extend(nf.Q, factors[0].Poly, "x")
	square := f.Domain.Cubic().Eval(k.Gen())
	if _, ok, err := k.Root(ctx, square, 2); err != nil {
		return nil, err
	} else if !ok {
		k = nf.Radical(k, 2, square, "y")
	}
	k, _, err = k.Simplified(ctx, known, "r")
	return k, err
}

// Quadratic returns the field of the square root of a squarefree integer, as the groups here write it.
func Quadratic(d nf.Elem) *nf.Field {
	if d.Equal(nf.Int(-3)) {
		return nf.Cyclotomic(3)
	}
	return nf.Radical(nf.Q, 2, d, "r")
}

// findSigma finds a generator of the Galois group of L and its action on S.
func (h *Group) findSigma(ctx context.Context) error {
	k, p := h.Field(), int(h.P)
	switch k.Dim() {
	case 1:
		h.sigma, h.eigenvalue = k.Gen(), 1
		return nil
	case 2:
		h.sigma, h.eigenvalue = k.Gen().Conj(), p-1
		return nil
	}
	// The group acts faithfully on S, so as the subgroup of F_p* whose order is the degree.
	order := func(g int) int {
		n := 1
		for h.P.Pow(g, n) != 1 {
			n++
		}
		return n
	}
	for h.eigenvalue = 2; order(h.eigenvalue) != k.Dim(); {
		h.eigenvalue++
	}
	images, err := h.Order.Pari.Automorphisms(ctx)
	if err != nil {
		return err
	}
	target := h.Curve().Mul(h.eigenvalue, h.S)
	i := slices.IndexFunc(images, func(v pari.Vector) bool {
		return h.S.Map(func(c nf.Elem) nf.Elem { return c.In(k).At(h.Order.Elem(v)) }).Equal(target)
	})
	if i < 0 {
		return fault.New(fault.Internal, "no automorphism acts as %d on the kernel of the dual of the %s", h.eigenvalue, h.Isogeny)
	}
	h.sigma = h.Order.Elem(images[i])
	return nil
}

// RamifiesInTorsion reports whether inertia at a prime q has an element of order p > 3 on the p-torsion of Curve.
// For q other than p that is so when the curve is a twist of a Tate curve whose period is no p-th power there.
func (h *Group) RamifiesInTorsion(q *big.Int) bool {
	order, _ := arith.Remove(h.Curve().J().Den(), q)
	return h.P.Reduce(order) != 0
}

// Twist serves for an isogeny over Q. Let the automorphism sigma generate the Galois group of the cyclic field L,
// and send S to gS. It returns sigma(a) and g: the class of a lies in the group when sigma(a)/a^g is a p-th power.
func (h *Group) Twist(a nf.Elem) (nf.Elem, int) {
	return a.In(h.Field()).At(h.sigma), h.eigenvalue
}

// Project returns the component of a nonzero a in the group: the product of sigma^i(a)^(1/(n g^i))
// over the n automorphisms. A class of the group is its own component.
func (h *Group) Project(a nf.Elem) nf.Elem {
	n, result := h.Field().Dim(), nf.Int(1)
	for i := range n {
		result = result.Mul(a.Pow(h.P.Centre(h.P.Inv(n * h.P.Pow(h.eigenvalue, i)))))
		a, _ = h.Twist(a)
	}
	return result
}
