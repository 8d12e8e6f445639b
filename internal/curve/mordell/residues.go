// Package mordell is the Mordell-Weil group of a curve over Q or a number field: independence of points,
// canonical heights, saturation, and over Q what the L-series suggests.
package mordell

import (
	"context"
	"maps"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// reduction is a curve modulo an odd prime q at which its model is integral and smooth, in the form
// y^2 = x^3 + a2 x^2 + a4 x + a6, whose y is half the ordinate.
type reduction struct {
	grouplaw.Law[int]
	q     fp.Field
	a6    int
	order int        // the number of points
	ideal *nf.Linear // over a field other than Q, the prime of degree 1 above q
}

// residue is a point of a reduction. The zero value is O.
type residue = grouplaw.Point[int]

var blockSlot lazy.Slots[int, []reduction]

// reductions returns the reductions at the primes of block i, which lie between 32 i^2 and 32 (i+1)^2.
func reductions(ctx context.Context, e *ec.Curve, i int) ([]reduction, error) {
	return blockSlot.Get(&e.Memo, i, func() ([]reduction, error) {
		if e.Field() != nf.Q {
			return reductionsOverField(ctx, e, 32*i*i, 32*(i+1)*(i+1))
		}
		bad := e.Disc.Numerator().Mul(nf.CommonDenominator(e.Ainvs()...))
		var primes []int
		for q := 32*i*i + 1; q < 32*(i+1)*(i+1); q += 2 {
			if arith.IsSmallPrime(q) && bad.Residue(q) != 0 {
				primes = append(primes, q)
			}
		}
		traces, err := e.Traces(ctx, primes)
		block := make([]reduction, len(traces))
		for j, trace := range traces {
			q := primes[j]
			block[j] = reductionAt(e, fp.Field(q))
			block[j].order = q + 1 - trace
		}
		return block, err
	})
}

// reductionAt leaves the order unknown.
func reductionAt(e *ec.Curve, q fp.Field) reduction {
	k, half := grouplaw.Residues(q), int(q+1)/2
	quarter := k.Mul(half, half)
	law := grouplaw.Law[int]{K: k, A2: k.Mul(modulo(e.B2, q), quarter), A4: k.Mul(modulo(e.B4, q), half)}
	return reduction{Law: law, q: q, a6: k.Mul(modulo(e.B6, q), quarter)}
}

// largeReduction returns a reduction with so many points that two different ones seldom agree there.
func largeReduction(ctx context.Context, e *ec.Curve) (reduction, error) {
	if e.Field() != nf.Q {
		return largeReductionOverField(ctx, e)
	}
	bad := arith.Mul(e.Disc.Num(), nf.Denominator(e.Ainvs()...))
	q := 1<<24 + 43 // the first prime above 2^24
	for !arith.IsSmallPrime(q) || arith.Residue(bad, q) == 0 {
		q += 2
	}
	return reductionAt(e, fp.Field(q)), nil
}

func modulo(a nf.Elem, q fp.Field) int {
	r, _ := ec.Residue(a, int(q))
	return r
}

// reduce takes a point whose y is half the ordinate.
func (r reduction) reduce(p ec.Point) residue {
	if r.ideal != nil {
		return reduceOverField(*r.ideal, p)
	}
	if p.IsZero() || p.X.Denominator().Residue(int(r.q)) == 0 {
		return residue{}
	}
	return grouplaw.Affine(modulo(p.X, r.q), modulo(p.Y, r.q))
}

// subgroup lists the elements of a subgroup, each with its class in a quotient F_l^n, for n <= 2.
type subgroup map[residue][2]int

// extend adjoins s, and gives it the class step.
func (r reduction) extend(h subgroup, s residue, step [2]int) subgroup {
	larger := maps.Clone(h)
	for k, multiple := 1, s; !h.has(multiple); k, multiple = k+1, r.Add(multiple, s) {
		for t, class := range h {
			larger[r.Add(t, multiple)] = [2]int{class[0] + k*step[0], class[1] + k*step[1]}
		}
	}
	return larger
}

func (h subgroup) has(s residue) bool {
	_, ok := h[s]
	return ok
}

// multiples returns l times the l-part of the group, which has the given size.
func (r reduction) multiples(l, size int) subgroup {
	whole, multiples := subgroup{{}: {}}, subgroup{{}: {}}
	for x := 0; size > l && len(whole) < size; x++ {
		square := r.q.Reduce(r.q.Reduce(r.q.Reduce((x+r.A2)*x+r.A4)*x) + r.a6)
		if y := new(big.Int).ModSqrt(arith.Int(square), arith.Int(int(r.q))); y != nil {
			s := r.Mul(r.order/size, grouplaw.Affine(x, int(y.Int64())))
			whole, multiples = r.extend(whole, s, [2]int{}), r.extend(multiples, r.Mul(l, s), [2]int{})
		}
	}
	return multiples
}

// allCharacters returns two homomorphisms to F_l by their values at the points. Both vanish on a
// combination of the points exactly when its reduction is divisible by the prime l.
func (r reduction) allCharacters(points []ec.Point, l int) fp.Matrix {
	size := l
	for r.order%(size*l) == 0 {
		size *= l
	}
	h, steps := r.multiples(l, size), [][2]int{{1, 0}, {0, 1}}
	values := fp.Zero(2, len(points))
	for i, p := range points {
		s := r.Mul(r.order/size, r.reduce(p))
		if !h.has(s) {
			h, steps = r.extend(h, s, steps[0]), steps[1:]
		}
		values[0][i], values[1][i] = h[s][0], h[s][1]
	}
	return values
}
