package even

import (
	"cmp"
	"slices"
)

// Descent is the descent by an isogeny and its dual.
type Descent struct {
	Bound int // on the rank
	sides [2]*selmer
	done  [2]bool // whether the pairing on that side has been taken off the bound
}

// Descend computes the Selmer group of the isogeny, or returns nil if it gives up.
func (e *Primes) Descend(f Isogeny) *Descent {
	s := e.selmer(f)
	if s == nil {
		return nil
	}
	return &Descent{Bound: len(s.basis) + s.dualDim() - 2, sides: [2]*selmer{s}}
}

// pair lowers the bound by the pairing on one side, and stops once it is below the target.
func (d *Descent) pair(side, target int) {
	first := d.sides[0]
	if d.done[side] = true; d.sides[side] == nil {
		d.sides[side] = first.selmer(first.dual())
		if d.sides[side] == nil || len(d.sides[side].basis) != first.dualDim() {
			return
		}
	}
	d.Bound -= d.sides[side].pairing().rank(d.Bound - target + 1)
}

// PairBelow reports whether the pairings bring the bound of one of the descents below the target. Those on
// curves with three points of order 2 need no conic, so they come first.
func PairBelow(descents []*Descent, target int) bool {
	for _, conics := range []bool{false, true} {
		slices.SortStableFunc(descents, func(a, b *Descent) int { return cmp.Compare(a.Bound, b.Bound) })
		for _, d := range descents {
			for side, disc := range []class{d.sides[0].disc, d.sides[0].b} {
				if !d.done[side] && (conics || disc == 0) {
					d.pair(side, target)
				}
				if d.Bound < target {
					return true
				}
			}
		}
	}
	return false
}
