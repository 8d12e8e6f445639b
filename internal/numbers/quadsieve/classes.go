// Package quadsieve finds the classes modulo p-th powers that a descent needs in a quadratic field of
// large discriminant. It sieves for smooth elements and does all its linear algebra modulo p, so it
// never computes the class number or the regulator, on which general class group code spends its time.
package quadsieve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

const (
	leastBits = 48 // below this, libpari's class group is as quick

	// MaxDigits is the size of the largest discriminant that OddClasses takes.
	MaxDigits = 46

	batch = 24 // how many more relations each round asks for
)

// Suits reports whether the order is of a field for OddClasses: x^2 - d with d large.
func Suits(order *nf.Order) bool {
	k := order.Field()
	return k.Dim() == 2 && k.Gen().Trace().IsZero() && order.Disc().BitLen() >= leastBits
}

// OddClasses returns a basis of the classes in K*/K*^p, for an odd prime p, whose norm is a p-th power
// and whose valuations are multiples of p outside a set S of rational primes. It assumes GRH, under
// which the primes up to 6 log^2 |D| generate the class group (Bach's bound).
//
// The group has dimension (rank of the units) + (split primes in S) + dim Cl_S/p. The cokernel of the
// relations found bounds the last term above, and the independent classes found bound the sum below.
// The search ends when the two meet.
func OddClasses(ctx context.Context, order *nf.Order, primes []*big.Int, p int) ([]nf.Elem, error) {
	if digits := len(new(big.Int).Abs(order.Disc()).String()); digits > MaxDigits {
		return nil, fault.New(fault.Limit, "this descent needs the class group of a quadratic field whose discriminant has %d digits; the limit is %d", digits, MaxDigits)
	}
	s := newSieve(order)
	if err := s.expressLargerPrimes(ctx); err != nil {
		return nil, err
	}
	outside := slices.DeleteFunc(slices.Clone(s.split), func(q smallPrime) bool { return arith.Contains(primes, arith.Int(q.p)) })
	inside := slices.DeleteFunc(slices.Clone(primes), func(q *big.Int) bool { return !s.splits(q) })
	units := order.Pari.Real / 2
	var elements []nf.Elem
	valuations := fp.Field(p).Span(nil)
	for surplus := len(inside) + batch; ; surplus += batch {
		for _, q := range slices.Concat(inside, nf.Each(outside, func(q smallPrime) *big.Int { return arith.Int(q.p) })) {
			// Each prime gets a relation of its own until there is a surplus, and after that only some do.
			if len(elements) > len(outside)+surplus && !s.deservesRelation(q, outside, valuations) {
				continue
			}
			x, err := s.relation(ctx, q)
			if err != nil {
				return nil, err
			}
			elements = append(elements, s.elem(x))
			valuations.Add(nf.Each(outside, func(q smallPrime) int { return fp.Field(p).Reduce(s.oddValuation(x, q)) }))
		}
		want := units + len(inside) + len(outside) - valuations.Dim()
		chosen, err := independent(ctx, order, elements, valuations.Relations(), want, p)
		if err != nil {
			return nil, err
		}
		if len(chosen) == want {
			return expand(ctx, order, elements, chosen, primes, p)
		}
	}
}

// deservesRelation picks the primes of S, about a batch of others at random, and one in eight of those
// that lie outside the span of the relations at hand.
func (s *sieve) deservesRelation(q *big.Int, outside []smallPrime, valuations *fp.Span) bool {
	i := slices.IndexFunc(outside, func(r smallPrime) bool { return arith.Equals(q, r.p) })
	if i < 0 {
		return true
	}
	unit := make(fp.Vector, len(outside))
	unit[i] = 1
	return s.random.IntN(len(outside)) < batch || !valuations.Contains(unit) && s.random.IntN(8) == 0
}

// independent picks up to want of the products x/conj(x) that are independent modulo p-th powers.
func independent(ctx context.Context, order *nf.Order, elements []nf.Elem, products fp.Matrix, want, p int) (fp.Matrix, error) {
	f, n := fp.Field(p), len(elements)
	if len(products) < want {
		return nil, nil
	}
	rows := fp.Zero(len(products), 0)
	_, err := order.Characters(ctx, slices.Concat(elements, nf.Each(elements, nf.Elem.Conj)), p, 2*want+60, func(values fp.Vector) bool {
		f.AddTo(values[:n], -1, values[n:])
		for i, exponents := range products {
			rows[i] = append(rows[i], f.Dot(exponents, values))
		}
		return false
	})
	var chosen fp.Matrix
	span := f.Span(nil)
	for i, row := range rows {
		if span.Add(row) {
			chosen = append(chosen, products[i])
		}
	}
	if len(chosen) > want {
		return nil, fault.New(fault.Internal, "more classes than the class group allows, where %s", order.Field().Relations())
	}
	return chosen, err
}

// expand returns a small representative of x/conj(x) for each product x.
func expand(ctx context.Context, order *nf.Order, elements []nf.Elem, products fp.Matrix, primes []*big.Int, p int) ([]nf.Elem, error) {
	support, err := order.PrimesAbove(ctx, primes...)
	if err != nil {
		return nil, err
	}
	var basis []nf.Elem
	for _, exponents := range products {
		x := order.Field().Int(1)
		for i, e := range exponents {
			if e > p/2 {
				x = x.Mul(elements[i].Conj().Pow(p - e))
			} else {
				x = x.Mul(elements[i].Pow(e))
			}
		}
		x = x.Div(nf.Content(x))
		small, ok, err := order.ReduceModPowers(ctx, x.Mul(x.Conj().Pow(p-1)), p, support)
		if err != nil {
			return nil, err
		}
		if !ok {
			return nil, fault.New(fault.Internal, "a product of relations is ramified, where %s", order.Field().Relations())
		}
		basis = append(basis, small)
	}
	return basis, nil
}

// expressLargerPrimes shows that the factor base generates the class group: each larger split prime
// below Bach's bound occurs once in an element whose other primes are in the base.
func (s *sieve) expressLargerPrimes(ctx context.Context) error {
	for q := s.bound + 1; float64(q) <= math.Ceil(6*s.logD*s.logD); q++ {
		if arith.IsSmallPrime(q) && s.splits(arith.Int(q)) {
			if _, err := s.relation(ctx, arith.Int(q)); err != nil {
				return err
			}
		}
	}
	return nil
}
