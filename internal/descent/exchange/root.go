package exchange

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// The p-th root of an integer x of M. In degree 42 libpari's nfroots takes seconds over it.
//
// Take a prime q that splits in K' and is inert in L. Each place of K' above q gives a field Q_q(s), and a root there.
// If K' lacks the p-th roots of unity, q is taken so that those fields do too, and the roots are unique. Otherwise
// each is known up to a root of unity, and one choice of those gives small coordinates. Places at which x has one
// image are given one root, which is right when x and its root have real coefficients.

// inertPrime returns such a q that divides neither the norm of x nor a denominator.
func (t *Torsor) inertPrime(ctx context.Context, avoided *big.Int) (*big.Int, error) {
	p, dual := int(t.H.P), t.H.Dual.Order
	for q := 1 << 24; ; q++ {
		if (q%p == 1) != (t.n == dual.Field()) || !arith.IsSmallPrime(q) || arith.Residue(avoided, q) == 0 {
			continue
		}
		inK, inL, err := t.rootsMod(ctx, q)
		if err != nil || inK != nil && len(inL) == 0 {
			return arith.Int(q), err
		}
	}
}

// root returns a p-th root of x, and whether there is one. The primes of x all divide norm.
func (t *Torsor) root(ctx context.Context, x nf.Elem, norm *big.Int) (nf.Elem, bool, error) {
	p, f, m := int(t.H.P), t.l.Field().Modulus(), nf.PolyOf(t.H.Dual.Order.T)
	q, err := t.inertPrime(ctx, arith.Mul(norm, x.Den()))
	if err != nil {
		return x, false, err
	}
	// Let r generate K', with the polynomial m. By Euler's lemma the root times f'(s) m'(r) has integer coordinates.
	// They are below 2^limit.
	r, slope := t.H.Dual.Field().Gen(), f.Derivative().Eval(t.m.Gen())
	limit := x.Bits()/p + 2*slices.Max(seq.Map(f, nf.Elem.Bits)) + 2*slices.Max(seq.Map(m, nf.Elem.Bits)) + 2*p + 24
	digits := (limit+64)/(q.BitLen()-1) + 1
	modulus := zmat.Big(arith.Pow(q, digits))
	places, err := pari.PadicRoots(ctx, m.Vector(), q, digits)
	if err != nil {
		return x, false, err
	}
	// By Lagrange's interpolation, that product is a sum with one term for each image of x.
	var images []zmat.Vector
	var terms []nf.Elem
	for _, place := range seq.Map(places, nf.Rat) {
		image := seq.Map(x.Coeffs(), func(c nf.Elem) zmat.Int {
			return zmat.Big(arith.RatMod(c.At(place).Rat(), modulus.Big()))
		})
		root, err := pari.UnitRoot(ctx, zmat.Bigs(image), p, f.Vector().Num, q, digits)
		if root == nil {
			return x, false, err
		}
		others, _ := m.DivMod(nf.Poly{place.Neg(), nf.Int(1)})
		term := t.m.FromCoeffs(seq.Map(root, nf.Big)...).Mul(slope).Mul(others.Eval(r))
		if i := slices.IndexFunc(images, func(v zmat.Vector) bool { return zmat.Equal(v, image) }); i >= 0 {
			terms[i] = terms[i].Add(term)
		} else {
			images, terms = append(images, image), append(terms, term)
		}
	}
	zetas, err := pari.PadicRoots(ctx, nf.Monomial(nf.Int(1), p).Sub(nf.Ints(1)).Vector(), q, digits)
	if err != nil {
		return x, false, err
	}
	factors := seq.Map(zetas, func(z *big.Rat) zmat.Int { return zmat.Big(z.Num()) })
	for num := range smallSums(terms, factors, modulus, limit) {
		root := t.m.FromCoordinates(num, zmat.Of(1)).Div(slope).Div(m.Derivative().Eval(r))
		if root.Pow(p).Equal(x) {
			return root, true, nil
		}
	}
	return x, false, nil
}

// smallSums yields the sums of the terms, each times one of the factors, whose coordinates are below 2^limit
// modulo the modulus.
func smallSums(terms []nf.Elem, factors zmat.Vector, modulus zmat.Int, limit int) iter.Seq[zmat.Vector] {
	columns := zmat.Transpose(seq.Map(terms, func(term nf.Elem) zmat.Vector {
		num, _ := term.Coordinates()
		return zmat.Mod(num, modulus)
	}))
	half, n := modulus.Shift(-1), len(factors)
	return func(yield func(zmat.Vector) bool) {
	choices:
		for choice := range int(arith.Pow(arith.Int(n), len(terms)).Int64()) {
			weights, sum := make(zmat.Vector, len(terms)), make(zmat.Vector, len(columns))
			for i := range weights {
				weights[i], choice = factors[choice%n], choice/n
			}
			for i, column := range columns {
				if sum[i] = zmat.Dot(weights, column).Add(half).Mod(modulus).Sub(half); sum[i].BitLen() > limit {
					continue choices
				}
			}
			if !yield(sum) {
				return
			}
		}
	}
}
