package exchange

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// The norm equation from M to K'.
//
// M has degree up to p(p - 1), which is too large for a class group, so we work in L. For u in L put
//
//	theta(u) = product of sigma^a(u)^(1/a^2) over a = 1, ..., p - 1, with exponents taken modulo p.
//
// If the exponents are chosen with sum 0, then theta(u) has norm 1. So if Lambda theta(u) is a p-th power,
// its root has norm Lambda. Such a u exists: under the Galois group of M/L, theta maps onto the
// eigenspace of Lambda, and every p-th power in M is a product of elements of K' and of conjugates of L.

// maxSplitPrimes bounds the auxiliary primes. About as many are needed as the class has primes.
const maxSplitPrimes = 40

// solve returns Eta, and notes its primes.
func (t *Torsor) solve(ctx context.Context) (eta nf.Elem, err error) {
	h, p := t.H, int(t.H.P)
	classes, err := t.l.ClassGroup(ctx)
	if err != nil {
		return eta, err
	}
	primes := slices.DeleteFunc(slices.Clone(h.Primes), func(q *big.Int) bool {
		return arith.Mod(t.l.Disc(), q).Sign() != 0 && !arith.Equals(q, p) && !h.RamifiesInTorsion(q)
	})
	// At each prime of the class there is one obstruction to finding u among the S-units. A prime that splits
	// completely in M can remove one, so such primes are added until u is there.
	var w splitPrime
	for range maxSplitPrimes / 2 {
		for range 2 {
			if w, err = t.splitPrimeAfter(ctx, int(w.q)); err != nil {
				return eta, err
			}
			primes = arith.Union(primes, []*big.Int{arith.Int(int(w.q))})
		}
		units, err := classes.CompactUnits(ctx, primes, p)
		if err != nil {
			return eta, err
		}
		exponents, err := t.matchCharacters(ctx, units)
		if err != nil {
			return eta, err
		} else if exponents == nil {
			continue
		}
		u, err := units.Products(ctx, fp.Matrix{exponents})
		if err != nil {
			return eta, err
		}
		t.Primes = units.Primes
		return t.rootOfTheta(ctx, u[0])
	}
	return eta, fault.New(fault.Undecided, "found no lift of %s among the units of its field of degree %d", t.class, p)
}

// thetaExponent returns 1/a^2 modulo p. The values at a = 1, ..., (p-1)/2 add up to a multiple of p.
func thetaExponent(p fp.Field, a int) int { return p.Inv(a * a) }

// matchCharacters returns the exponents of an S-unit u for which Lambda theta(u) is a p-th power modulo many
// primes, or nil if there is none. Each prime of M gives one linear equation.
func (t *Torsor) matchCharacters(ctx context.Context, units *nf.CompactUnits) (fp.Vector, error) {
	// A character that adds nothing hides a missing equation with a chance of at most 1/p.
	const patience, firstPrime = 12, 1 << 16
	p, n := t.H.P, units.Dim
	num, den, err := units.Generators(ctx)
	if err != nil {
		return nil, err
	}
	equations, idle, w := p.Span(nil), 0, splitPrime{q: firstPrime}
primes:
	for idle < patience {
		if w, err = t.splitPrimeAfter(ctx, int(w.q)); err != nil {
			return nil, err
		}
		rows, constant := fp.Zero(int(p), n+1), w.symbols(t.lambda.In(t.m))
		for j := range n {
			above, below := w.symbols(num[j].In(t.l.Field())), w.symbols(den[j].In(t.l.Field()))
			if above == nil || below == nil || constant == nil {
				continue primes
			}
			p.AddTo(above, -1, below)
			for i, row := range rows {
				for a := 1; a < int(p); a++ {
					row[j] += thetaExponent(p, a) * above[p.Reduce(i+a)]
				}
				row[j], row[n] = p.Reduce(row[j]), constant[0]
			}
		}
		idle++
		for _, row := range rows {
			if equations.Add(row) {
				idle = 0
			}
		}
	}
	// A relation that involves the last column ends in a 1 there.
	relations := p.Kernel(fp.Transpose(equations.Basis(), n+1))
	if last := len(relations) - 1; last >= 0 && relations[last][n] == 1 {
		return relations[last][:n], nil
	}
	return nil, nil
}

// rootOfTheta returns the p-th root of Lambda theta(u).
func (t *Torsor) rootOfTheta(ctx context.Context, u nf.Elem) (eta nf.Elem, err error) {
	p, orbit := int(t.H.P), t.orbit(t.m.FromCoeffs(u.Coeffs()...))
	power, sum := t.lambda.In(t.m), 0
	for a := 1; 2*a < p; a++ {
		exponent := thetaExponent(t.H.P, a)
		power, sum = power.Mul(orbit[a].Mul(orbit[p-a]).Pow(exponent)), sum+exponent
	}
	eta, ok, err := t.root(ctx, power, u.AbsoluteNorm().Mul(t.lambda.AbsoluteNorm()).Num())
	if !ok {
		return eta, cmp.Or(err, fault.New(fault.Internal, "the characters miss a power, for the %s", t.H.Isogeny))
	}
	// This division makes the exponents add up to 0.
	return eta.Div(orbit[1].Mul(orbit[p-1]).Pow(sum / p)), nil
}
