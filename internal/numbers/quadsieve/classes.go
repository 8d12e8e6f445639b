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
	"desc/internal/base/seq"
	"desc/internal/numbers/relations"
)

const (
	leastBits = 48 // below this, libpari's class group is as quick

	// MaxDigits is the size of the largest discriminant that OddClasses takes.
	MaxDigits = 46
)

// Suits reports whether the order is of a field for OddClasses: x^2 - d with d large.
func Suits(order *nf.Order) bool {
	k := order.Field()
	return k.Dim() == 2 && k.Gen().Trace().IsZero() && order.Disc().BitLen() >= leastBits
}

// Seconds predicts the time of OddClasses, from the digits of the discriminant.
func Seconds(digits int) float64 { return 0.02 + math.Pow(10, float64(digits-36)/10) }

// OddClasses returns a basis of the classes in K*/K*^p, for an odd prime p, whose norm is a p-th power
// and whose valuations are multiples of p outside a set S of rational primes. It assumes GRH, under
// which the primes up to 6 log^2 |D| generate the class group (Bach's bound).
//
// Apart from Cl_S/p, their dimension is the rank of the units plus the number of split primes in S.
func OddClasses(ctx context.Context, order *nf.Order, primes []*big.Int, p int) ([]nf.Elem, error) {
	if digits := len(new(big.Int).Abs(order.Disc()).String()); digits > MaxDigits {
		return nil, fault.New(fault.Limit, "this descent needs the class group of a quadratic field whose discriminant has %d digits; the limit is %d", digits, MaxDigits)
	}
	s := newSieve(order)
	if err := s.expressLargerPrimes(ctx); err != nil {
		return nil, err
	}
	inside := slices.DeleteFunc(slices.Clone(primes), func(q *big.Int) bool { return !s.splits(q) })
	large := slices.DeleteFunc(slices.Clone(inside), func(q *big.Int) bool { return q.Cmp(arith.Int(s.bound)) <= 0 })
	// The largest primes come first, since they occur in the fewest relations.
	base := slices.Clone(s.split)
	slices.Reverse(base)
	ideals := append(seq.Map(base, func(q smallPrime) *big.Int { return arith.Int(q.p) }), large...)
	inS := seq.Map(ideals[:len(base)], func(q *big.Int) bool { return arith.Contains(primes, q) })
	characters := s.characters(p, 2*len(inside)+spareCharacters, primes)
	search := relations.NewSearch[nf.Elem](fp.Field(p), inS, len(characters), order.Pari.Real/2+len(inside))
	err := search.Complete(len(large), func(i int) error {
		x, err := s.relation(ctx, ideals[i])
		if err != nil {
			return err
		}
		row, norm := search.NewRow(), s.norm(x)
		for k, q := range base {
			if !inS[k] && arith.Residue(norm, q.p) == 0 {
				row.Set(k, fp.Field(p).Reduce(oddValuation(x, norm, q)))
			}
		}
		for k, c := range characters {
			row.Set(len(base)+k, c.at(x))
		}
		search.Take(s.elem(x), row)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return seq.Try(search.Classes(), func(exponents fp.Vector) (nf.Elem, error) {
		return order.Shrink(ctx, oddPart(search.Kept, exponents, p), p, primes)
	})
}

// There are this many characters for the units, the class group, and luck.
const spareCharacters = 60

// A character is the p-th power residue symbol of x/conj(x) at a split prime q = 1 modulo p.
type character struct {
	q, root int
	symbol  func(int) int
}

// characters returns so many, at primes that are neither in the base nor in a sorted list.
func (s *sieve) characters(p, count int, avoid []*big.Int) (all []character) {
	for q := (s.bound/p+1)*p + 1; len(all) < count; q += p {
		if prime := arith.Int(q); arith.IsSmallPrime(q) && s.splits(prime) && !arith.Contains(avoid, prime) {
			all = append(all, character{q, int(s.root(prime).Int64()), fp.Field(q).PowerSymbol(p)})
		}
	}
	return all
}

func (c character) at(x integer) int {
	f := fp.Field(c.q)
	u, v := arith.Residue(x.u, c.q), arith.Residue(x.v, c.q)*c.root
	return c.symbol(f.Reduce(u+v) * f.Inv(f.Reduce(u-v)))
}

// oddPart returns x/conj(x) modulo p-th powers, for the product x of powers of the elements.
func oddPart(elements []nf.Elem, exponents fp.Vector, p int) nf.Elem {
	x := nf.Int(1)
	for i, e := range exponents {
		if e > p/2 {
			x = x.Mul(elements[i].Conj().Pow(p - e))
		} else {
			x = x.Mul(elements[i].Pow(e))
		}
	}
	x = x.Div(nf.Content(x))
	return x.Mul(x.Conj().Pow(p - 1))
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
