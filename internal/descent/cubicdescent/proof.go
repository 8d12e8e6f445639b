package cubicdescent

import (
	"context"
	"math"
	"math/bits"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/parallel"
)

// MaxProofDigits is the size of the largest field for which GRH can be removed. There it takes weeks.
const MaxProofDigits = 28

// classBound returns a norm within which every ideal class has an ideal. By Davenport, the product of three linear
// forms of determinant 1 is somewhere at most 1/7 if they are real, and 1/sqrt 23 if two are conjugate.
func (k *Field) classBound() float64 {
	if k.Disc.Sign() > 0 {
		return math.Exp(k.logDisc/2) / 7
	}
	return math.Exp(k.logDisc/2) / math.Sqrt(23)
}

// ProvedDigits is the size up to which GRH is always removed, which takes two milliseconds at most.
const ProvedDigits = 10

// Assumes returns the hypotheses of the upper bound. It removes GRH if the field is small, or if certify is set.
func (k *Field) Assumes(ctx context.Context, certify bool) (hypothesis.Set, error) {
	if !certify && (k.Digits() > ProvedDigits || k.Partial) {
		return hypothesis.GRH, nil
	}
	if err := k.checkProof(); err != nil {
		return nil, err
	}
	g, err := k.Group(ctx)
	if err != nil {
		return nil, err
	}
	return nil, g.Certify(ctx)
}

func (k *Field) checkProof() error {
	switch {
	case k.Digits() > MaxProofDigits:
		return fault.New(fault.Limit, "the cubic field has a discriminant of %d digits, and GRH can be removed up to %d",
			k.Digits(), MaxProofDigits)
	case k.Partial:
		return fault.New(fault.Limit, "GRH can be removed only if the discriminant is factored")
	}
	return nil
}

// Certify proves the upper bound without GRH.
//
// A Selmer class that vanishes on the protected columns is a character of the class group that is trivial above the
// primes of the base and the special primes. The ideal of a - bt is a fixed ideal times one of norm |F(a, b)|, and any
// row shows that the character is trivial on the fixed one. Each further ideal of degree 1 gets a pair at which all
// other primes are smaller or special. By induction the character is trivial up to classBound, and so everywhere.
func (g *Group) Certify(ctx context.Context) error {
	if err := g.checkProof(); err != nil {
		return err
	}
	_, err := g.certified.Get(func() (bool, error) { return true, g.descendAll(ctx) })
	return err
}

func (g *Group) descendAll(ctx context.Context) error {
	end := uint64(g.classBound()*(1+1e-9)) + 1
	if len(g.seen) == 0 {
		if _, ok := g.descend(everyPair, g.bound); !ok {
			return fault.New(fault.Undecided, "found no smooth value of the form %v", g.F)
		}
	}
	if end <= g.bound {
		return nil
	}
	const length = 1 << 20
	return parallel.Each(ctx, int((end-g.bound)/length)+1, func(ctx context.Context, i int) (bool, error) {
		from := g.bound + uint64(i)*length
		var buffer [3]Ideal
		for p := range word.Primes(from, min(from+length, end)) {
			if g.isSpecial(p) {
				continue
			}
			for _, q := range g.AppendIdeals(buffer[:0], p) {
				if _, ok := g.Descend(q); !ok {
					return false, fault.New(fault.Undecided, "found no relation for an ideal above %d, for the form %v", p, g.F)
				}
			}
		}
		return true, nil
	}, func(int, bool) bool { return true })
}

// Descend looks for a pair in an ideal above p at which F/p has only primes below p.
func (g *Group) Descend(q Ideal) (Pair, bool) { return g.descend(g.within(everyPair, q), q.P) }

// descend tries the vectors of a lattice by growing rectangles of the right shape.
func (g *Group) descend(l lattice, bound uint64) (Pair, bool) {
	if g.descends(&l, l.short, bound) {
		return l.short, true
	}
	const maxTries = 1 << 24
	ratio := min(g.ratio(l), maxTries)
	for rows, last := 1, -1; float64(rows*rows)*ratio <= maxTries; rows++ {
		reach := int(float64(rows) * ratio)
		for j := 1; j <= rows; j++ {
			start := last + 1
			if j == rows {
				start = 0
			}
			for i := start; i <= reach; i++ {
				for _, u := range [2]Pair{l.pairAt(i, j), l.pairAt(-i, j)} {
					if g.descends(&l, u, bound) && word.GCD(u.A, u.B) == 1 {
						return u, true
					}
				}
			}
		}
		last = reach
	}
	return Pair{}, false
}

// descends reports whether F at a pair, over the prime of its lattice, has only primes below a bound.
func (g *Group) descends(l *lattice, u Pair, bound uint64) bool {
	value := g.size(u)
	var buffer [8]uint64
	if l.count > 0 && len(value.remove(buffer[:0], l.primes[0])) != 1 {
		return false
	}
	// A value above the seventh power of the bound is too seldom smooth to be worth the divisions.
	if !value.isWord() && (value[2]|value[3] != 0 || 64+bits.Len64(value[1]) > 7*bits.Len64(bound)) {
		return false
	}
	for i := 0; !value.isWord() || value[0] >= bound; i++ {
		if i == len(g.members) || g.members[i].P >= bound {
			return false
		}
		if p := g.members[i].P; !value.isWord() || value[0]%p == 0 {
			value.remove(buffer[:0], p)
		}
	}
	return true
}
