package exchange

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Torsor is the points above O on the covering of a Selmer class, with the solution of its norm equation.
type Torsor struct {
	*Kernels
	Primes []*big.Int // the pushout function is unramified outside these and the group's primes

	class   nf.Elem
	l       *nf.Order
	m       *nf.Field // K'[s], with the polynomial of L
	sigma   []nf.Elem // the images of the powers of s
	etas    []nf.Elem // the orbit of Eta
	inverse nf.Elem   // of Eta
}

// Torsor returns that of a Selmer class other than 1, given by an integer of K. The solution is checked, so it
// does not rest on GRH.
func (k *Kernels) Torsor(ctx context.Context, a nf.Elem) (*Torsor, error) {
	h, p := k.H, int(k.H.P)
	field, generator, err := k.descend(ctx, a)
	if err != nil {
		return nil, err
	}
	t := &Torsor{Kernels: k, class: a, m: nf.Extend(h.Dual.Field(), field.Modulus(), "s")}
	if t.l, err = field.MaximalOrder(ctx, h.Curve().Primes); err != nil {
		return nil, err
	}
	// Sigma multiplies the p-th root of a by Zeta. The result is written on the powers of the generator again.
	change, ok, err := matrix.FromColumns(seq.Map(generator.Powers(p), nf.Elem.Coeffs), p).Inverse(ctx)
	if !ok {
		return nil, cmp.Or(err, fault.New(fault.Internal, "the torsor of %s has no generator, for the %s", a, h.Isogeny))
	}
	image := make([]nf.Elem, p)
	for i := range image {
		terms := nf.Poly(generator.Coeffs())
		for j := range terms {
			terms[j] = k.embed(terms[j].Mul(change.At(i, j)))
		}
		if image[i], ok = terms.Eval(k.zeta).Down(h.Dual.Field()); !ok {
			return nil, fault.New(fault.Internal, "the kernel does not act on the torsor of %s, for the %s", a, h.Isogeny)
		}
	}
	t.sigma = t.m.FromCoeffs(image...).Powers(p)
	eta, err := t.solve(ctx)
	if err != nil {
		return nil, err
	}
	t.etas = t.orbit(eta)
	if t.inverse = nf.Product(t.etas[1:]...).Div(k.lambda); !eta.Mul(t.inverse).IsOne() {
		return nil, fault.New(fault.Internal, "the exchanged lift of %s has the wrong norm, for the %s", a, h.Isogeny)
	}
	return t, nil
}

// descend returns L, and its generator as an element of K(z), where z^p = a. The generator of the Galois group of K
// sends a to a^g c^p, so it extends by z -> z^g c. The p-th power of that has the order of the group, and fixes L.
func (k *Kernels) descend(ctx context.Context, a nf.Elem) (*nf.Field, nf.Elem, error) {
	h, p := k.H, int(k.H.P)
	kummer := nf.Radical(h.Field(), p, a, "s")
	z := kummer.Gen()
	if h.Field() == nf.Q {
		return kummer, z, nil
	}
	twisted, g := h.Twist(a)
	c, ok, err := h.Field().Root(ctx, twisted.Div(a.Pow(g)), p)
	if !ok {
		return nil, z, cmp.Or(err, fault.New(fault.Internal, "%s is not in %s, for the %s", a, h.Name(), h.Isogeny))
	}
	onK := func(x nf.Elem) nf.Elem {
		x, _ = h.Twist(x)
		return x
	}
	trace, conjugate, image := nf.Int(0), z, z.Pow(g).Mul(c)
	for range h.Field().Dim() {
		trace = trace.Add(conjugate)
		for range p {
			conjugate = conjugate.In(kummer).Map(onK, image)
		}
	}
	polynomial := seq.Map(trace.CharPoly(), nf.Elem.Lowest)
	field, root, err := nf.Extend(nf.Q, polynomial, "s").Simplified(ctx, h.Curve().Primes, "s")
	if err != nil {
		return nil, z, err
	}
	return field, root.At(trace), nil
}

// conjugate applies sigma to an element of M.
func (t *Torsor) conjugate(x nf.Elem) nf.Elem { return matrix.Dot(x.In(t.m).Coeffs(), t.sigma) }

// orbit returns x, sigma(x), ..., sigma^(p-1)(x).
func (t *Torsor) orbit(x nf.Elem) []nf.Elem { return seq.Orbit(x, len(t.sigma), t.conjugate) }
