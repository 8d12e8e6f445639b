// Package idealsieve finds the S-units of a large field of degree 6 to 12, modulo squares or cubes. It sieves for
// smooth elements in the lattices of prime ideals, and does all its linear algebra modulo 2 or 3. So it never
// computes the class number or the regulator, which take libpari far longer.
package idealsieve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/numbers/relations"
	"desc/internal/pari"
)

// The degrees that are taken. In a lower one a lattice has too few short vectors.
const (
	LeastDegree = 6
	MaxDegree   = 12
)

// These bound the digits of a discriminant.
const (
	leastDigits = 28 // below this, libpari's class group is as quick
	maxDigits   = 70 // above this, the norms are too seldom smooth
)

// Suits reports whether Units is the best way for a maximal order and a prime.
func Suits(order *nf.Order, p fp.Field) bool {
	degree, digits := order.Pari.Degree, int(arith.LogAbs(order.Disc())/math.Ln10)+1
	return p <= 3 && degree >= LeastDegree && degree <= MaxDegree && digits >= leastDigits && digits <= maxDigits
}

// Seconds predicts the time of Units. It is fitted to fields of degree 6, 8 and 12 with 25 to 52 digits.
func Seconds(degree, digits int) float64 {
	below := float64(8 - degree)
	return 0.05 + math.Pow(10, (float64(digits)-43+max(4*below, below))/8.5)
}

// AnyUnits is Units for any maximal order, with its hypotheses. It sieves in a large field.
// In a small one, or if the sieve gives up, it takes libpari's class group.
func AnyUnits(ctx context.Context, o *nf.Order, primes []*big.Int, p fp.Field) (*nf.CompactUnits, hypothesis.Set, error) {
	if Suits(o, p) {
		if units, err := Units(ctx, o, primes, p); !fault.Is(err, fault.Undecided) {
			return units, hypothesis.GRH, err
		}
	}
	classes, err := o.ClassGroup(ctx)
	if err != nil {
		return nil, nil, err
	}
	units, err := classes.CompactUnits(ctx, primes, int(p))
	return units, classes.Assumes, err
}

// Units returns a basis of the S-units modulo p-th powers, under GRH. S is the given primes, with small ones added
// until it generates the class group modulo p. If the search does not end, the error is of kind Undecided.
func Units(ctx context.Context, order *nf.Order, primes []*big.Int, p fp.Field) (*nf.CompactUnits, error) {
	s, err := newSearch(ctx, order, arith.Union(primes), p)
	if err != nil {
		return nil, err
	}
	for {
		ideals := slices.Concat(s.base, s.large)
		if err := s.Complete(len(s.large), func(i int) error { return s.relate(ctx, ideals[i]) }); err != nil {
			return nil, err
		}
		if s.Missing == 0 {
			return s.units(ctx)
		}
		// The ideals at which no row starts generate Cl_S/p.
		var more []*big.Int
		for i, w := range s.base {
			if !s.inS[i] && !s.Starts(i) {
				more = arith.Union(more, []*big.Int{w.P})
			}
		}
		if err := s.enlarge(ctx, more); err != nil {
			return nil, err
		}
	}
}

const (
	// The number of elements of a lattice that are sieved. It rises and falls so that each gives a few relations.
	leastArea, maxArea = 1 << 9, 1 << 22
	fewRelations       = 6

	// There are this many characters more than ideals of S. They cover the units, the class group, and luck.
	spareCharacters = 96
)

// relation is an element whose prime ideals are all in the base or in S.
type relation struct {
	element
	ideals, valuations []int // those in the base, by their positions
}

// search is the sieve with the set S and the relations that it has found.
type search struct {
	*sieve
	*relations.Search[relation]
	order      *nf.Order
	p          fp.Field
	characters []character
	area       int

	primes []*big.Int
	inS    []bool  // for each ideal of the base, whose column stays 0 if it is
	large  []ideal // those of S that are not in the base
	known  int     // the dimension of the S-units modulo p-th powers
}

func newSearch(ctx context.Context, order *nf.Order, primes []*big.Int, p fp.Field) (*search, error) {
	base, bound, err := factorBase(ctx, order)
	if err != nil {
		return nil, err
	}
	s := &search{order: order, p: p, area: leastArea, inS: make([]bool, len(base)), known: (order.Pari.Degree + order.Pari.Real) / 2}
	if s.sieve, err = newSieve(ctx, order, base, bound); err != nil {
		return nil, err
	}
	if p > 2 {
		_, hasRoot, err := order.Field().RootOfUnity(ctx, int(p))
		if err != nil {
			return nil, err
		}
		if !hasRoot {
			s.known--
		}
	}
	if s.characters, err = characters(ctx, order, p, order.Pari.Degree*len(primes)+spareCharacters, bound, primes); err != nil {
		return nil, err
	}
	return s, s.enlarge(ctx, primes)
}

// enlarge adds new primes to S, and reduces the relations afresh.
func (s *search) enlarge(ctx context.Context, primes []*big.Int) error {
	above, err := s.order.PrimesAbove(ctx, primes...)
	if err != nil {
		return err
	}
	s.primes, s.known = arith.Union(s.primes, primes), s.known+len(above)
	for _, w := range above {
		if w.Norm().Cmp(arith.Int(s.bound)) >= 0 {
			s.large = append(s.large, newIdeal(w.Prime))
		}
	}
	for i, w := range s.base {
		s.inS[i] = arith.Contains(s.primes, w.P)
	}
	var old []relation
	if s.Search != nil {
		old = s.Kept
	}
	s.Search = relations.NewSearch[relation](s.p, s.inS, len(s.characters), s.known)
	for _, r := range old {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		s.add(r)
	}
	return nil
}

// relate adds the relations that one lattice of an ideal gives.
func (s *search) relate(ctx context.Context, w ideal) error {
	basis, err := s.lattice(ctx, w)
	if err != nil {
		return err
	}
	found := 0
	for x := range s.promising(w, basis, s.area) {
		r, smooth, err := s.factor(ctx, x)
		if err != nil {
			return err
		}
		if !smooth {
			continue
		}
		s.add(r)
		if found++; found == fewRelations {
			s.area = max(leastArea, s.area-s.area/8)
			break
		}
	}
	if found == 0 {
		s.area = min(maxArea, s.area+s.area/2)
	}
	return nil
}

// factor returns the relation of an element, and whether it is one.
func (s *search) factor(ctx context.Context, x element) (relation, bool, error) {
	var positions []int
	var primes []*pari.Prime
	for i := range s.base {
		if w := &s.base[i]; w.residues == nil || w.residue(x) == 0 {
			positions, primes = append(positions, i), append(primes, w.Prime)
		}
	}
	valuations, err := s.field.Factorisation(ctx, zmat.Bigs(x.exact), append(primes, bare(s.large)...))
	if valuations == nil || err != nil {
		return relation{}, false, err
	}
	return relation{x, positions, valuations[:len(positions)]}, true, nil
}

// add reduces the row of a relation, and keeps it if anything is left.
func (s *search) add(r relation) {
	row := s.NewRow()
	for k, i := range r.ideals {
		if !s.inS[i] {
			row.Set(i, s.p.Reduce(r.valuations[k]))
		}
	}
	for i := range s.characters {
		row.Set(len(s.base)+i, s.characters[i].at(r.element))
	}
	s.Take(r, row)
}

// units returns the classes, as products of the relations.
func (s *search) units(ctx context.Context) (*nf.CompactUnits, error) {
	support := bare(s.large)
	for i, w := range s.base {
		if s.inS[i] {
			support = append(support, w.Prime)
		}
	}
	factors := seq.Map(s.Kept, func(r relation) []*big.Int { return zmat.Bigs(r.exact) })
	exponents := seq.Map(s.Classes(), func(class fp.Vector) []*big.Int { return seq.Map(class, arith.Int) })
	products, err := s.field.Products(ctx, factors, exponents, support, bare(s.base))
	if err != nil {
		return nil, err
	}
	return s.order.CompactUnits(products, s.primes, int(s.p)), nil
}

func bare(ideals []ideal) []*pari.Prime {
	return seq.Map(ideals, func(w ideal) *pari.Prime { return w.Prime })
}
