// Package cubicsieve finds the classes modulo squares that a 2-descent needs in a cubic field of large
// discriminant. As in the number field sieve, it looks for smooth values of a binary cubic form, and does all
// its linear algebra modulo 2. So it never computes the class number or the regulator.
package cubicsieve

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/numbers/relations"
)

// These bound the bits of a discriminant.
const (
	leastBits = 56  // below this, libpari's class group is as quick
	maxBits   = 220 // above this, the values are too seldom smooth

	// A prime p of S needs a relation of its own, for which the form is as large as if the discriminant had a factor p^2.
	maxBitsWithPrime = 250
)

// Suits reports whether Classes takes the maximal order and the primes.
func Suits(order *nf.Order, primes []*big.Int) bool {
	size := order.Disc().BitLen()
	return order.Field().Dim() == 3 && order.Field().Base() == nf.Q && size >= leastBits && size <= maxBits &&
		!slices.ContainsFunc(primes, func(p *big.Int) bool { return p.BitLen() > 31 || size+2*p.BitLen() > maxBitsWithPrime })
}

// Seconds predicts the time that Classes takes. It is fitted to fields of 24 to 57 digits.
func Seconds(order *nf.Order) float64 {
	return 0.01 + 1.2e-5*math.Exp(0.067*float64(order.Disc().BitLen()))
}

// Classes returns a basis of the classes in K*/K*^2 that have even valuation outside a set S of rational primes.
// It assumes GRH. The elements are integers, and may have thousands of digits. If the search does not end, the
// error is of kind Undecided.
//
// The group has dimension (infinite places) + (ideals above S) + dim Cl_S/2. The cokernel of the relations found
// bounds the last term above, and the independent classes found bound the sum below. The search ends when they meet.
func Classes(ctx context.Context, order *nf.Order, primes []*big.Int) ([]nf.Elem, error) {
	s, err := newSearch(ctx, order, nf.Each(primes, func(p *big.Int) int { return int(p.Int64()) }))
	if err != nil {
		return nil, err
	}
	for round := 0; len(s.classes) < s.dimension(); round++ {
		if round == maxRounds {
			return nil, fault.New(fault.Undecided, "the sieve found too few relations in the field where %s", order.Field().Relations())
		}
		// The ideals that no relation starts with need one, and so may those of S. A few others add variety.
		for i, q := range s.base {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			wanted := !s.echelon.Starts(firstIdeal+i) || round > 0 && (i+round)%(len(s.base)/spares+1) == 0
			if wanted && len(s.classes) < s.dimension() {
				s.relate(q, round)
			}
		}
	}
	if len(s.classes) > s.dimension() {
		return nil, fault.New(fault.Internal, "more classes than the class group allows, where %s", order.Field().Relations())
	}
	return nf.Each(s.classes, s.expand), nil
}

const (
	maxRounds = 60
	maxArea   = 1 << 21
	spares    = 12

	// There are this many characters more than places of S and infinity. They cover the class group, and luck.
	spareCharacters = 64

	// Column 0 of a row counts the ideal (1, theta). Then come the ideals of the base, and then the characters.
	firstIdeal = 1
)

// relation is an element whose ideals are all in the base: a rational number, or else f0 (a - b theta).
type relation struct {
	rational int
	pair     pair
}

// search holds the relations in echelon form.
type search struct {
	*sieve
	inS        []bool  // for each ideal of the base, whose columns stay 0 if it is
	characters []ideal // outside the base, where the form's first coefficient is a unit
	places     int     // infinite, or above S
	missing    int     // the ideals outside S with which no row starts

	relations []relation
	echelon   *relations.Echelon
	classes   []int // the characters at which a row starts
}

func (s *search) dimension() int { return s.places + s.missing }

func newSearch(ctx context.Context, order *nf.Order, primes []int) (*search, error) {
	f, err := formOf(order)
	if err != nil {
		return nil, err
	}
	s := &search{places: (order.Pari.Real + 3) / 2}
	above := map[int][]ideal{}
	for _, p := range primes {
		if above[p], err = f.above(ctx, p); err != nil {
			return nil, err
		}
		s.places += len(above[p]) + min(1, degreeLeft(above[p]))
	}
	test := relations.NewGenerators(order)
	bound, enough := leastBound, false
	for p := range arith.SmallPrimes {
		for ; !enough && p >= bound; bound += bound / 16 {
			if enough = test.Suffice(bound); enough {
				break
			}
		}
		ideals, err := f.above(ctx, p)
		if err != nil {
			return nil, err
		}
		if !enough {
			above[p] = ideals
			test.Add(norms(p, ideals)...)
		} else if !slices.Contains(primes, p) && arith.Residue(f.coeffs[0], p) != 0 {
			if s.characters = append(s.characters, ideals...); len(s.characters) >= s.places+spareCharacters {
				break
			}
		}
	}
	// The largest ideals come first, since they occur in the fewest relations.
	var base []ideal
	for _, ideals := range above {
		base = append(base, ideals...)
	}
	slices.SortFunc(base, func(q, r ideal) int { return cmp.Or(r.p-q.p, q.root-r.root) })
	s.sieve, s.echelon = newSieve(f, base, bound), relations.NewEchelon(2, firstIdeal+len(base)+len(s.characters))
	for _, q := range base {
		if s.inS = append(s.inS, slices.Contains(primes, q.p)); !slices.Contains(primes, q.p) {
			s.missing++
		}
	}
	s.addRationals(primes)
	return s, nil
}

// leastBound keeps the factor base large enough to give smooth values, where the class group needs few primes.
const leastBound = 1000

// addRationals adds -1, the primes of S, and the primes whose ideals all have degree 1. Any other prime
// only expresses its ideal of degree 2 or 3 by the base, so those ideals need no column.
func (s *search) addRationals(primes []int) {
	for _, n := range append([]int{-1}, primes...) {
		s.add(relation{rational: n}, nil)
	}
	for start, end := 0, 0; start < len(s.base); start = end {
		var odd []int
		for ; end < len(s.base) && s.base[end].p == s.base[start].p; end++ {
			if s.base[end].ramifies%2 == 1 {
				odd = append(odd, end)
			}
		}
		if degreeLeft(s.base[start:end]) == 0 {
			s.add(relation{rational: s.base[start].p}, odd)
		}
	}
}

// relate adds a relation in which the ideal occurs, if there is one within the largest area.
func (s *search) relate(q ideal, round int) {
	for area := len(s.base) << (1 + round/4); area <= maxArea; area *= 3 {
		for x := range s.promising(q, area) {
			if odd, smooth := s.oddPowers(x); smooth {
				s.add(relation{pair: x}, odd)
				return
			}
		}
	}
}

// add reduces the row of a relation, and keeps it if anything is left.
func (s *search) add(r relation, odd []int) {
	firstCharacter, row := firstIdeal+len(s.base), s.echelon.NewRow()
	if r.rational == 0 {
		row.Set(0, 1)
	}
	for _, i := range odd {
		if !s.inS[i] {
			row.Set(firstIdeal+i, 1)
		}
	}
	for i, q := range s.characters {
		// A class has an even number of pairs, so their factors f0 make a square.
		value := word.Residue(r.rational, uint64(q.p))
		if r.rational == 0 {
			value = uint64(q.residue(r.pair))
		}
		if word.Jacobi(value, uint64(q.p)) < 0 {
			row.Set(firstCharacter+i, 1)
		}
	}
	first, kept := s.echelon.Add(row)
	if !kept {
		return
	}
	s.relations = append(s.relations, r)
	if first >= firstCharacter {
		s.classes = append(s.classes, first)
	} else if first >= firstIdeal {
		s.missing--
	}
}

// expand multiplies out the relations of the row that starts at a column.
func (s *search) expand(column int) nf.Elem {
	var pairs []pair
	rational, exponents := arith.Int(1), s.echelon.Combination(column)
	for i, r := range s.relations {
		switch {
		case exponents[i] == 0:
		case r.rational == 0:
			pairs = append(pairs, r.pair)
		default:
			rational.Mul(rational, arith.Int(r.rational))
		}
	}
	return s.product(pairs).Mul(nf.Big(rational))
}
