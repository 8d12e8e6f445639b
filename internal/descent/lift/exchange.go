package lift

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Lifting with the roles exchanged.
//
// A class g lifts when it is a norm from N(t), where t^p = Lambda. For a curve of high rank Lambda has large
// primes, and no class group below that field can be computed. But g is a norm from N(t) exactly when Lambda
// is a norm from N(s), where s^p = g: both say that the algebra with X^p = Lambda, Y^p = g and YX = zeta XY
// is split. And g can be chosen with a few small primes.
//
// N(s) has degree p(p - 1), which is still too large, so we work in F = Q(s). Let u_a be the image of an
// element u of F under s -> zeta^a s, and put
//
//	theta(u) = product of u_a^(1/a^2) over a = 1, ..., p - 1, with exponents taken modulo p.
//
// If the exponents are chosen with sum 0, then theta(u) has norm 1. So if Lambda theta(u) is a p-th power,
// its root has norm Lambda. Such a u exists: under the Galois group of N(s)/F, theta maps onto the
// eigenspace of Lambda, and every p-th power in N(s) is a product of elements of N and of conjugates of F.

// Exchanged is a lift of a class of Q*/Q*^p, given by a solution of the exchanged norm equation.
type Exchanged struct {
	*Radical
	A      nf.Elem
	Eta    nf.Elem    // in N(s), with s^p = A; its norm to N is Lambda
	Primes []*big.Int // the lift is unramified outside these and the group's primes
}

// maxSplitPrimes bounds the auxiliary primes. About as many are needed as the class has primes.
const maxSplitPrimes = 40

// Exchange lifts a class of the Selmer group, given by a positive integer that is not a p-th power. The
// solution is checked, so it does not rest on GRH.
func (r *Radical) Exchange(ctx context.Context, g nf.Elem) (*Exchanged, error) {
	h, p := r.H, int(r.H.P)
	order, err := nf.Radical(nf.Q, p, g, "s").OrderAt(ctx, h.Primes)
	if err != nil {
		return nil, err
	}
	classes, err := order.ClassGroup(ctx)
	if err != nil {
		return nil, err
	}
	primes := slices.DeleteFunc(slices.Clone(h.Primes), func(q *big.Int) bool {
		return g.Valuation(q) == 0 && !arith.Equals(q, p) && !ramifiesInFibre(h.Curve(), q, p)
	})
	// At each prime of g there is one obstruction to finding u among the S-units. A prime that splits
	// completely in N(s) can remove one, so such primes are added until u is there.
	split, stop := iter.Pull(splitPrimes(g, p, 0))
	defer stop()
	for range maxSplitPrimes / 2 {
		for range 2 {
			w, _ := split()
			primes = arith.Union(primes, []*big.Int{arith.Int(int(w.q))})
		}
		units, err := classes.CompactUnits(ctx, primes, p)
		if err != nil {
			return nil, err
		}
		exponents, err := r.matchCharacters(ctx, g, units)
		if err != nil {
			return nil, err
		} else if exponents == nil {
			continue
		}
		u, err := units.Products(ctx, fp.Matrix{exponents})
		if err != nil {
			return nil, err
		}
		eta, err := r.rootOfTheta(ctx, g, u[0])
		return &Exchanged{r, g, eta, units.Primes}, err
	}
	return nil, fault.New(fault.Undecided, "found no lift of %s among the units of its field of degree %d", g, p)
}

// thetaExponent returns 1/a^2 modulo p. For p = 5 and 7 the values at a = 1, ..., (p-1)/2 add up to p.
func thetaExponent(p fp.Field, a int) int { return p.Inv(a * a) }

// splitPrime is a prime of degree 1 of N(s), by the residues of zeta and s.
type splitPrime struct {
	q       fp.Field
	zeta, s int
}

// splitPrimes yields one prime of N(s) above each prime beyond a bound that splits completely.
func splitPrimes(g nf.Elem, p, bound int) iter.Seq[splitPrime] {
	return func(yield func(splitPrime) bool) {
		for n := bound/(2*p)*2 + 2; ; n += 2 {
			// With q = np + 1 and n prime to p, the p-th power map permutes the p-th powers, whose order is n.
			q := fp.Field(n*p + 1)
			if n%p == 0 || !arith.IsSmallPrime(int(q)) || q.Pow(arith.Residue(g.Num(), int(q)), n) != 1 {
				continue
			}
			inverse := new(big.Int).ModInverse(arith.Int(p), arith.Int(n))
			if !yield(splitPrime{q, q.RootOfUnity(p), q.Pow(arith.Residue(g.Num(), int(q)), int(inverse.Int64()))}) {
				return
			}
		}
	}
}

// symbols returns the power residue symbols of an algebraic integer x, as exponents of zeta, with its field's
// generator at each of the given residues. It returns nil if x is not a unit there.
func (w splitPrime) symbols(x nf.Elem, p int, generators ...int) fp.Vector {
	num, den := x.Ints()
	q := int(w.q)
	coeffs, scale := seq.Map(num, func(c *big.Int) int { return arith.Residue(c, q) }), w.q.Pow(arith.Residue(den, q), p-1)
	symbols := make(fp.Vector, len(generators))
	for i, generator := range generators {
		value := 0
		for _, c := range slices.Backward(coeffs) {
			value = (value*generator + c) % q
		}
		if value = w.q.Pow(value*scale, (q-1)/p); value == 0 {
			return nil
		}
		for power := 1; power != value; power = power * w.zeta % q {
			symbols[i]++
		}
	}
	return symbols
}

// matchCharacters returns the exponents of an S-unit u for which Lambda theta(u) is a p-th power modulo many
// primes, or nil if there is none. Each prime of N(s) gives one linear equation.
func (r *Radical) matchCharacters(ctx context.Context, g nf.Elem, units *nf.CompactUnits) (fp.Vector, error) {
	// A character that adds nothing hides a missing equation with a chance of at most 1/p.
	const patience, firstPrime = 12, 1 << 16
	p, n := int(r.H.P), units.Dim
	num, den, err := units.Generators(ctx)
	if err != nil {
		return nil, err
	}
	equations, idle := r.H.P.Span(nil), 0
primes:
	for w := range splitPrimes(g, p, firstPrime) {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		} else if idle++; idle > patience {
			break
		}
		conjugates := zmat.Build(p, func(i int) int { return w.s * w.q.Pow(w.zeta, i) % int(w.q) })
		rows, constant := fp.Zero(p, n+1), w.symbols(r.Lambda, p, w.zeta)
		for j := range n {
			above, below := w.symbols(num[j], p, conjugates...), w.symbols(den[j], p, conjugates...)
			if above == nil || below == nil || constant == nil {
				idle--
				continue primes
			}
			for i, row := range rows {
				for a := 1; a < p; a++ {
					row[j] += thetaExponent(r.H.P, a) * (above[(i+a)%p] - below[(i+a)%p])
				}
				row[j], row[n] = r.H.P.Reduce(row[j]), constant[0]
			}
		}
		for _, row := range rows {
			if equations.Add(row) {
				idle = 0
			}
		}
	}
	// A relation that involves the last column ends in a 1 there.
	relations := r.H.P.Kernel(fp.Transpose(equations.Basis(), n+1))
	if last := len(relations) - 1; last >= 0 && relations[last][n] == 1 {
		return relations[last][:n], nil
	}
	return nil, nil
}

// rootOfTheta returns the p-th root of Lambda theta(u), and checks its norm.
func (r *Radical) rootOfTheta(ctx context.Context, g, u nf.Elem) (nf.Elem, error) {
	p, zeta := int(r.H.P), r.N.Field().Gen()
	top := nf.Radical(r.N.Field(), p, g, "s")
	norm := u.Norm().Mul(r.Lambda.Norm()).Num()
	u = top.FromCoeffs(u.Coeffs()...)
	pair := func(a int) nf.Elem { return Conjugate(u, zeta.Pow(a)).Mul(Conjugate(u, zeta.Pow(p-a))) }
	power := r.Lambda.In(top)
	for a := 1; 2*a < p; a++ {
		power = power.Mul(pair(a).Pow(thetaExponent(r.H.P, a)))
	}
	root, ok, err := realRoot(ctx, power, g.Num(), norm)
	if err != nil {
		return root, err
	}
	// The exponents above add up to p. Dividing the root by one pair makes that 0.
	eta := root.Div(pair(1))
	if !ok || !eta.Norm().Equal(r.Lambda) {
		return eta, fault.New(fault.Internal, "the exchanged lift of %s has the wrong norm, for the %s", g, r.H.Isogeny)
	}
	return eta, nil
}
