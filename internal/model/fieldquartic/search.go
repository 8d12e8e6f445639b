package fieldquartic

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sort"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/numbers/geometry"
)

// maxSide is the most values of one coordinate that a search takes.
const maxSide = 1 << 21

// MaxPairs is the most pairs (x, z) that Search takes.
const MaxPairs = 1e12

// FindPoints returns the points (x : y : z) for which x and z are integers of K whose coordinates on its reduced
// basis are at most the d-th root of the bound, for the degree d. So the time grows as the square of the bound, as it does
// over Q. The smallest come first, and with first it stops at one.
func (q *Quartic) FindPoints(ctx context.Context, bound *big.Int, first bool) ([]model.Point, error) {
	d := q.Field().Dim()
	// root returns the largest integer whose d-th power is at most n.
	root := func(n *big.Int) int {
		return sort.Search(maxSide, func(r int) bool { return arith.Pow(arith.Int(r+1), d).Cmp(n) > 0 })
	}
	last, most := root(bound), (root(arith.Int(maxSide))-1)/2
	if most == 0 {
		return nil, fault.New(fault.Limit, "over a field of degree %d even the bound 1 gives too many points to search", d)
	} else if last < 1 || last > most {
		return nil, fault.New(fault.Value, "over a field of degree %d the bound must lie between 1 and %s, not %s",
			d, arith.Sub(arith.Pow(arith.Int(most+1), d), arith.Int(1)), arith.Abbreviate(bound))
	}
	size := last
	if first {
		size = 1
	}
	for ; ; size = min(last, 2*size) {
		box := side{q.Order.Basis(), halfBox(d, size)}
		points, err := q.sieve(ctx, box.symmetric(), box, first)
		if err != nil || len(points) > 0 || size == last {
			return points, err
		}
	}
}

// halfBox returns the nonzero vectors with entries up to the bound in size, up to sign, by their largest entry.
func halfBox(n, bound int) [][]int {
	vectors := [][]int{nil}
	for range n {
		var longer [][]int
		for _, v := range vectors {
			for c := -bound; c <= bound; c++ {
				longer = append(longer, append(slices.Clip(v), c))
			}
		}
		vectors = longer
	}
	// They are in lexicographic order, with 0 in the middle.
	vectors = vectors[len(vectors)/2+1:]
	height := func(v []int) int { return max(slices.Max(v), -slices.Min(v)) }
	slices.SortStableFunc(vectors, func(v, w []int) int { return height(v) - height(w) })
	return vectors
}

// Search looks for points among about the given number of pairs (x, z), those on which a reduced quartic is
// smallest. With first it stops at one.
func (q *Quartic) Search(ctx context.Context, pairs float64, first bool) ([]model.Point, error) {
	forms, err := q.covariant(ctx)
	if err != nil {
		return nil, err
	}
	// The form gives x the weight stretch at each place, and z its inverse. So balls of one radius hold values of x and
	// of z in the ratio 1 to the product of stretch^2 over the embeddings.
	scales := seq.Map(forms, func(f definite) int { return geometry.Size(f.stretch) })
	ratio := 1.0
	for place, f := range forms {
		square, _ := f.stretch.Norm().Float64()
		if ratio *= square; place >= q.Order.Pari.Real {
			ratio *= square
		}
	}
	pairs = min(pairs, MaxPairs) / 2 // both sides are listed up to sign
	zs := min(max(math.Sqrt(pairs*ratio), 1), pairs, maxSide)
	if math.IsNaN(zs) {
		zs = math.Sqrt(pairs)
	}
	xs, err := q.ball(ctx, scales, min(pairs/zs, maxSide/2))
	if err != nil {
		return nil, err
	}
	denominators, err := q.ball(ctx, seq.Map(scales, func(scale int) int { return -scale }), zs)
	if err != nil {
		return nil, err
	}
	return q.sieve(ctx, xs.symmetric(), denominators, first)
}

// Seconds predicts the time of Search on one core.
func Seconds(pairs float64) float64 { return 0.004 + 4e-6*math.Sqrt(pairs) + 1e-10*pairs }

// WeierstrassSeconds is Seconds for the quartic of Weierstrass. It is so skew that far more x than z must be listed.
func WeierstrassSeconds(pairs float64) float64 { return 4 * Seconds(pairs) }

// ball returns the shortest integers of K for the given weights.
func (q *Quartic) ball(ctx context.Context, scales []int, count float64) (side, error) {
	metric, err := geometry.Weighted(ctx, q.Order, scales)
	if err != nil {
		return side{}, err
	}
	lattice, err := metric.Lattice(ctx, geometry.Singles(q.Order.Basis()))
	if err != nil {
		return side{}, err
	}
	return side{slices.Concat(lattice.Basis...), lattice.Shortest(max(1, int(count)))}, nil
}

// A side is values of one coordinate, by their coefficients on a basis.
type side struct {
	basis  []nf.Elem
	values [][]int
}

func (s side) at(i int) nf.Elem { return geometry.Combine(s.values[i], s.basis) }

// symmetric adds 0 and the negatives.
func (s side) symmetric() side {
	values := append(make([][]int, 0, 2*len(s.values)+1), make([]int, len(s.basis)))
	for _, v := range s.values {
		values = append(values, v, seq.Map(v, func(c int) int { return -c }))
	}
	return side{s.basis, values}
}
