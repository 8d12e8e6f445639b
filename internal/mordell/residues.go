// Package mordell is the Mordell-Weil group of a curve over Q: independence of points, canonical
// heights, saturation, and what the L-series suggests.
package mordell

import (
	"context"
	"math/big"

	"desc/internal/arith"
	"desc/internal/ec"
	"desc/internal/fp"
	"desc/internal/lazy"
	"desc/internal/nf"
)

// reduction is a curve modulo an odd prime q at which its model is integral and smooth, in the form
// y^2 = x^3 + a x^2 + b x + c, whose y is half the ordinate.
type reduction struct {
	q     fp.Field
	a, b  int
	order int // the number of points
}

// residue is a point of a reduction. The zero value is O.
type residue struct {
	x, y   int
	affine bool
}

var blockSlot lazy.Slot[*lazy.Map[int, []reduction]]

// reductions returns the reductions at the primes of block i, which lie between 32 i^2 and 32 (i+1)^2.
func reductions(ctx context.Context, e *ec.Curve, i int) ([]reduction, error) {
	blocks, _ := blockSlot.Get(&e.Memo, func() (*lazy.Map[int, []reduction], error) { return new(lazy.Map[int, []reduction]), nil })
	return blocks.Get(i, func() ([]reduction, error) {
		bad := arith.Mul(e.Disc.Num(), nf.Denominator(e.Ainvs()...))
		var primes []*big.Int
		for q := 32*i*i + 1; q < 32*(i+1)*(i+1); q += 2 {
			if arith.IsSmallPrime(q) && arith.Residue(bad, q) != 0 {
				primes = append(primes, arith.Int(q))
			}
		}
		traces, err := e.Pari().Traces(ctx, primes)
		block := make([]reduction, len(traces))
		a, b := e.B2.Over(4), e.B4.Over(2)
		for j, trace := range traces {
			q := fp.Field(primes[j].Int64())
			block[j] = reduction{q, modulo(a, q), modulo(b, q), int(q) + 1 - int(trace.Int64())}
		}
		return block, err
	})
}

func modulo(a nf.Elem, q fp.Field) int {
	return q.Reduce(arith.Residue(a.Num(), int(q)) * q.Inv(arith.Residue(a.Den(), int(q))))
}

// reduce takes a point whose y is half the ordinate.
func (r reduction) reduce(p ec.Point) residue {
	if p.IsZero() || arith.Residue(p.X.Den(), int(r.q)) == 0 {
		return residue{}
	}
	return residue{modulo(p.X, r.q), modulo(p.Y, r.q), true}
}

func (r reduction) add(s, t residue) residue {
	q := r.q
	var slope int
	switch {
	case !s.affine:
		return t
	case !t.affine:
		return s
	case s.x != t.x:
		slope = q.Reduce((t.y - s.y) * q.Inv(q.Reduce(t.x-s.x)))
	case q.Reduce(s.y+t.y) == 0:
		return residue{}
	default:
		slope = q.Reduce(q.Reduce(q.Reduce(3*s.x+2*r.a)*s.x+r.b) * q.Inv(q.Reduce(2*s.y)))
	}
	x := q.Reduce(slope*slope - r.a - s.x - t.x)
	return residue{x, q.Reduce(slope*(s.x-x) - s.y), true}
}

func (r reduction) times(n int, s residue) (multiple residue) {
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			multiple = r.add(multiple, s)
		}
		s = r.add(s, s)
	}
	return multiple
}

// character returns the values at the points of a homomorphism to F_l, for a prime l that divides the
// order exactly once: the logarithm of the multiple by order/l, which lies in a group of order l.
func (r reduction) character(points []ec.Point, l int) fp.Vector {
	values := make(fp.Vector, len(points))
	logs := map[residue]int{{}: 0}
	for i, p := range points {
		s := r.times(r.order/l, r.reduce(p))
		if s.affine && len(logs) == 1 {
			for k, multiple := 1, s; k < l; k, multiple = k+1, r.add(multiple, s) {
				logs[multiple] = k
			}
		}
		values[i] = logs[s]
	}
	return values
}

// independentModulo returns the positions of points that are independent in E(Q)/lE(Q), taking the
// earliest it can. The list is certainly independent, and is as long as possible
// unless several characters in a row failed to show it.
func independentModulo(ctx context.Context, e *ec.Curve, points []ec.Point, l int) ([]int, error) {
	const patience = 5
	halved := nf.Each(points, func(p ec.Point) ec.Point { return ec.Point{X: p.X, Y: e.Ordinate(p).Over(2)} })
	field := fp.Field(l)
	characters, idle := field.Span(nil), 0
	limit := len(points)
	// About one prime in l serves; the last block has many times as many as are needed.
	for i := 0; i*i < 16*l*(limit+patience) && idle < patience && characters.Dim() < limit; i++ {
		block, err := reductions(ctx, e, i)
		if err != nil {
			return nil, err
		}
		for _, r := range block {
			if r.order%l == 0 && r.order%(l*l) != 0 && characters.Dim() < limit {
				if idle++; characters.Add(r.character(halved, l)) {
					idle = 0
				}
			}
		}
	}
	var chosen []int
	rows := field.Span(nil)
	for i, row := range fp.Transpose(characters.Basis(), len(points)) {
		if rows.Add(row) {
			chosen = append(chosen, i)
		}
	}
	return chosen, nil
}
