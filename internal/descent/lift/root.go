package lift

import (
	"context"
	"math/big"
	"math/bits"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// realRoot returns the p-th root of an algebraic integer x of N(s), where s^p = g and N = Q(zeta), and reports
// whether there is one. Both have their coefficients in the real subfield of N. For p = 7 libpari's nfroots
// takes about a second over this. The primes of x all divide norm.
//
// Take a prime q = 1 modulo p at which g is not a p-th power. Each of the (p-1)/2 embeddings of the real
// subfield in Q_q gives a field Q_q(s), and the root is known there up to a p-th root of unity. One choice
// of those makes the traces of its coefficients small integers, and the traces give the coefficients.
func realRoot(ctx context.Context, x nf.Elem, g, norm *big.Int) (nf.Elem, bool, error) {
	k := x.Field()
	p, q := k.Degree(), fp.Field(2*k.Degree()<<20+1)
	for !arith.IsSmallPrime(int(q)) || q.Pow(arith.Residue(g, int(q)), int(q)/p) < 2 || arith.Residue(norm, int(q)) == 0 {
		q += fp.Field(2 * p)
	}
	// The conjugates of the root are below 2^size. Since the derivative of s^p - g divides pg, the coefficients
	// of pg times the root are algebraic integers, and their traces are below 2^limit.
	size := (x.Bits()+g.BitLen())/p + 2
	scale, limit := arith.Mul(arith.Int(p), g), size+g.BitLen()+16
	digits := (limit+64)/(bits.Len(uint(q))-1) + 1
	prime := arith.Int(int(q))
	modulus := zmat.Big(arith.Pow(prime, digits))
	zeta, err := pari.LiftRoot(ctx, k.Base().Modulus().Vector().Num, arith.Int(q.RootOfUnity(p)), prime, digits)
	if err != nil {
		return x, false, err
	}
	zetas := zmat.Mod(zmat.Build(p, zmat.Big(zeta).Pow), modulus)
	roots := make(zmat.Matrix, p/2) // the coefficients in the embedding zeta -> zeta^(b+1)
	for b := range roots {
		image := seq.Map(x.Coeffs(), func(c nf.Elem) *big.Int {
			return arith.RatMod(c.At(nf.Integer(zetas[b+1])).Rat(), modulus.Big())
		})
		root, err := pari.UnitRoot(ctx, image, p, nf.Monomial(nf.Int(1), p).Sub(nf.Poly{nf.Big(g)}).Vector().Num, prime, digits)
		if root == nil {
			return x, false, err
		}
		roots[b] = zmat.Scale(seq.Map(root, zmat.Big), zmat.Big(scale))
	}
	centred := func(v zmat.Vector) zmat.Vector {
		half := modulus.Shift(-1)
		return seq.Map(v, func(c zmat.Int) zmat.Int { return c.Add(half).Mod(modulus).Sub(half) })
	}
	// traces returns those of zeta^-i times the coefficients, for a choice of the roots of unity.
	traces := func(choice, i int) zmat.Vector {
		weights := make(zmat.Vector, len(roots))
		for b := range weights {
			power := (b + 1) * i % p
			weights[b], choice = zetas[choice%p].Mul(zetas[power].Add(zetas[(p-power)%p])), choice/p
		}
		return centred(zmat.Combine(weights, roots))
	}
	for choice := range int(arith.Pow(arith.Int(p), p/2).Int64()) {
		if zmat.Bits(traces(choice, 0)) > limit {
			continue
		}
		// Every c in N is the sum of Tr(c zeta^-i) zeta^i over p.
		root := k.Int(0)
		for i, power := range k.Base().Gen().Powers(p) {
			root = root.Add(k.FromCoeffs(zmat.Elems(traces(choice, i))...).Mul(power))
		}
		if root = root.Div(nf.Big(scale).Times(p)); root.Pow(p).Equal(x) {
			return root, true, nil
		}
	}
	return x, false, nil
}
