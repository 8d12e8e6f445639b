package fieldquartic

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/model"
)

// The sieve keeps the pairs (x, z) at which g is a square modulo primes of degree 1. For the most useful primes, each
// residue of z has a row with a bit for every x, and rows are combined a word at a time. The few pairs that survive
// those are looked up at the other primes one by one.

// A filter is what one prime says.
type filter struct {
	q       int
	square  []bool // by z q + x
	density float64
	xs, zs  []uint16   // the residues of the values on each side
	rows    [][]uint64 // by the residue of z; made when first needed
}

var primesSlot lazy.Slots[int, []nf.Linear]

// filters returns primes, most useful first, that together leave a chance of about 1% that a false pair survives.
func (q *Quartic) filters(ctx context.Context, xs, zs side) (filters []*filter, err error) {
	const block, lastPrime = 64, 2048
	survivors := float64(len(xs.values)) * float64(len(zs.values))
	for from := 0; survivors > 0.01 && from < lastPrime; from += block {
		primes, err := primesSlot.Get(&q.Order.Memo, from, func() ([]nf.Linear, error) { return q.Order.LinearPrimes(ctx, from, from+block) })
		if err != nil {
			return nil, err
		}
		for _, w := range primes {
			if f := newFilter(w, q.Equation.G); f != nil && survivors > 0.01 {
				if f.xs, f.zs = xs.modulo(w), zs.modulo(w); f.xs != nil && f.zs != nil {
					filters, survivors = append(filters, f), survivors*f.density
				}
			}
		}
	}
	// A row costs its prime's share of the table and of the sieve, and gives -log(density) of information.
	worth := func(f *filter) float64 { return -math.Log(f.density) / float64(64*f.q+len(zs.values)) }
	slices.SortStableFunc(filters, func(f, g *filter) int { return cmp.Compare(worth(g), worth(f)) })
	return filters, nil
}

// newFilter returns nil for a prime that tells little.
func newFilter(w nf.Linear, g nf.Poly) *filter {
	c, ok := w.ReduceAll(reversed(g)...)
	if !ok {
		return nil
	}
	q := w.Q
	isSquare := make([]bool, q)
	for y := range q {
		isSquare[y*y%q] = true
	}
	f, count := &filter{q: q, square: make([]bool, q*q), rows: make([][]uint64, q)}, 0
	for t := range q {
		f.square[t] = t == 0 || isSquare[c[0]]
		if !isSquare[((((c[0]*t+c[1])*t+c[2])*t+c[3])*t+c[4])%q] {
			continue
		}
		count++
		for z, x := 1, t; z < q; z++ {
			f.square[z*q+x] = true
			if x += t; x >= q {
				x -= q
			}
		}
	}
	if isSquare[c[0]] {
		count++
	}
	if f.density = float64(count*(q-1)+1) / float64(q*q); f.density > 0.8 {
		return nil
	}
	return f
}

// modulo returns the residues of the values, or nil if the basis is not integral at the prime.
func (s side) modulo(w nf.Linear) []uint16 {
	basis, ok := w.ReduceAll(s.basis...)
	if !ok {
		return nil
	}
	residues, q := make([]uint16, len(s.values)), w.Q
	for i, v := range s.values {
		sum := q << 40 // so that it stays positive
		for j, c := range v {
			sum += c * basis[j]
		}
		residues[i] = uint16(sum % q)
	}
	return residues
}

// row returns the bits of the x that survive with the z at the given position.
func (f *filter) row(position int) []uint64 {
	z := int(f.zs[position])
	if f.rows[z] == nil {
		row, square := make([]uint64, (len(f.xs)+63)/64), f.square[z*f.q:][:f.q]
		for i, x := range f.xs {
			var bit uint64
			if square[x] {
				bit = 1
			}
			row[i>>6] |= bit << (i & 63)
		}
		f.rows[z] = row
	}
	return f.rows[z]
}

// worthRows returns how many of the filters should have rows. For each x, rows cost a step for each residue and a
// word operation for every 64 values of z. They spare a lookup, of about ten steps, for each pair that is still alive.
func worthRows(filters []*filter, zs int) (count int) {
	const maxBytes = 1 << 28
	bytes := 0
	for alive := float64(zs); count < len(filters); count++ {
		f := filters[count]
		bytes += f.q * len(f.xs) / 8
		if count > 0 && (10*alive < float64(min(f.q, zs)+zs/64) || bytes > maxBytes) {
			break
		}
		alive *= f.density
	}
	return count
}

// sieve returns the points at infinity and those above the x/z, each once, by the order of z. With first it stops at one.
func (q *Quartic) sieve(ctx context.Context, xs, zs side, first bool) ([]model.Point, error) {
	found := collector{q: q}
	if err := found.try(ctx, nf.Int(1), nf.Int(0)); err != nil || first && len(found.points) > 0 {
		return found.points[:min(1, len(found.points))], err
	}
	filters, err := q.filters(ctx, xs, zs)
	if err != nil {
		return nil, err
	}
	split := worthRows(filters, len(zs.values))
	alive := make([]uint64, (len(xs.values)+63)/64)
	for j := range zs.values {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		for i := range alive {
			alive[i] = math.MaxUint64
		}
		for _, f := range filters[:split] {
			row := f.row(j)[:len(alive)]
			for i := range alive {
				alive[i] &= row[i]
			}
		}
		for word, set := range alive {
			for ; set != 0; set &= set - 1 {
				i := word<<6 + bits.TrailingZeros64(set)
				if i >= len(xs.values) || !survives(filters[split:], i, j) {
					continue
				}
				if err := found.try(ctx, xs.at(i), zs.at(j)); err != nil || first && len(found.points) > 0 {
					return found.points[:min(1, len(found.points))], err
				}
			}
		}
	}
	return found.points, nil
}

func survives(filters []*filter, i, j int) bool {
	for _, f := range filters {
		if !f.square[int(f.zs[j])*f.q+int(f.xs[i])] {
			return false
		}
	}
	return true
}

// collector tests pairs exactly. Each ratio is tested once, though it comes with all its small multiples.
type collector struct {
	q      *Quartic
	seen   [][2]nf.Elem
	points []model.Point
}

func (c *collector) try(ctx context.Context, x, z nf.Elem) error {
	if slices.ContainsFunc(c.seen, func(p [2]nf.Elem) bool { return p[0].Mul(z).Equal(p[1].Mul(x)) }) {
		return nil
	}
	c.seen = append(c.seen, [2]nf.Elem{x, z})
	// Nothing here divides, which in a field of high degree costs far more than multiplying.
	value, power := nf.Int(0), nf.Int(1)
	for _, coefficient := range c.q.Equation.Coeffs() {
		value, power = value.Mul(x).Add(coefficient.Mul(power)), power.Mul(z)
	}
	y, ok, err := c.q.Field().Root(ctx, value, 2)
	if ok {
		c.points = append(c.points, seq.Map(model.Point{x, y, z}, nf.Elem.Lowest))
	}
	if ok && !y.IsZero() {
		c.points = append(c.points, seq.Map(model.Point{x, y.Neg(), z}, nf.Elem.Lowest))
	}
	return err
}
