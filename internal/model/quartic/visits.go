package quartic

import (
	"cmp"
	"container/heap"
	"iter"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/model/divisors"
	"desc/internal/model/squaresieve"
)

// A visit is a choice of a model at each prime, a divisor of y, and a size of the box. Suppose that the points in a box
// of area A number about A^growth. Then a model finds a share p^(-growth*k) of the points that belong k
// steps away from it at p. So what a visit adds to the earlier ones, for its cost, is a product with a
// factor for each choice, and the visits are made in the order of that product.
const growth = 0.3

// An axis lists the choices of one kind, the best first.
type axis struct {
	gains []float64 // the logarithms of their factors, less that of the first
	// model returns the sublattice of a choice, and a number that divides y on it. It is nil for the sizes of the box.
	model func(rank int) (sublattice, *big.Int)
}

// The first box takes about as long to sieve as the tables of the sieve take to make. The last would take years.
const (
	firstSide = 4000.0
	sideRatio = 4.0
	boxSizes  = 10
)

func boxSide(size int) float64 { return firstSide * math.Pow(sideRatio, float64(size)) }

// visitSeconds predicts the time of a visit with a box of the given size.
// A quartic that has points is a square modulo small primes more often than others, which slows the sieve.
func visitSeconds(size int) float64 {
	const modelSeconds, richness = 2e-4, 1.7
	side := int(boxSide(size))
	return modelSeconds + richness*squaresieve.Box{X: side, Z: side}.Seconds()
}

// VisitsSeconds returns the moment of a search by which it has made so many visits with its smallest box.
func VisitsSeconds(count int) float64 { return (float64(count) + 0.01) * visitSeconds(0) }

func boxAxis() axis {
	// Of the points that a larger box would add, divisors find about two in three at less cost.
	const missed = 1.0 / 3
	a := axis{gains: []float64{0}}
	ratio := math.Pow(sideRatio, 2*growth)
	for size := 1; size < boxSizes; size++ {
		added := math.Pow(ratio*missed, float64(size-1)) * (ratio - 1) * missed
		a.gains = append(a.gains, math.Log(added*visitSeconds(0)/visitSeconds(size)))
	}
	return a
}

// axesOf returns the axis of the boxes, and then one for each prime at which the model is not alone.
func axesOf(m integralModel, primes []*big.Int) []axis {
	axes := []axis{boxAxis()}
	for _, p := range primes {
		if tree := treeAt(m, p); len(tree) > 1 {
			axes = append(axes, tree.axis(p))
		}
	}
	return axes
}

// A visit for the divisor q covers q^2 times the area, and finds one in q of its points. That makes a factor of
// q^(2 growth - 1), or a little less, since a point may be found by several divisors.
const divisorGain = -0.55

// divisorAxis lists more than so many pairs of a divisor q and a root r of the form modulo q^2, by rising q.
// The sublattice of a pair is the x = rz modulo q^2.
func (a *Atlas) divisorAxis(count int) axis {
	type pair struct{ q, root uint64 }
	var pairs []pair
	var gains []float64
	table := divisors.New(a.base.g[:], a.primes)
	for done := 0; len(pairs) <= max(count, 1) && table.Limit() < divisors.MaxPrime; done = len(table.Divisors) {
		table.Double()
		for _, d := range table.Divisors[done:] {
			for _, root := range table.Roots(d) {
				pairs, gains = append(pairs, pair{uint64(d.Q), root}), append(gains, divisorGain*math.Log(float64(d.Q)))
			}
		}
	}
	return axis{gains, func(rank int) (sublattice, *big.Int) {
		q, root := new(big.Int).SetUint64(pairs[rank].q), new(big.Int).SetUint64(pairs[rank].root)
		return sublattice{arith.Int(1), root.Neg(root), arith.Mul(q, q)}, q
	}}
}

// A tree lists the minimal models at one prime, by rising distance from the first.
type tree []vertex

type vertex struct {
	sublattice
	parent     int
	components float64 // how many have their points on this model
}

// maxTree bounds the models at one prime. Only a discriminant with a factor p^500 has more.
const maxTree = 256

func treeAt(m integralModel, p *big.Int) tree {
	m.u, m.v = identity().u, identity().v
	models, t := []integralModel{m}, tree{{sublattice: sublattice{new(big.Int), new(big.Int), arith.Int(1)}}}
	for i := 0; i < len(t); i++ {
		_, level := models[i].neighbours(p, i == 0)
		t[i].components = models[i].components(p, len(level)+min(i, 1))
		for _, next := range level[:min(len(level), maxTree-len(t))] {
			// The first vector of a zoom is 0 modulo the index, so the second spans its sublattice.
			l := sublattice{next.v[1], arith.Neg(next.v[0]), arith.Mul(t[i].index, p)}
			models, t = append(models, next), append(t, vertex{sublattice: l, parent: i})
		}
	}
	return t
}

// components estimates the number of rational components of the model modulo p, given the number of its
// neighbours. If the quartic is a constant times a square, there are two or none.
func (m integralModel) components(p *big.Int, neighbours int) float64 {
	const none = 0.01 // not 0, so that every model has its turn
	content := arith.Mod(m.content.Num(), p)
	if p.Bit(0) == 0 || content.Sign() == 0 {
		return 1
	}
	residues := modulo(m.g[:], p)
	switch {
	case neighbours < 2 && !isConstantTimesSquare(residues, p):
		return 1
	case big.Jacobi(arith.Mul(content, residues[len(residues)-1]), p) > 0:
		return 2
	}
	return none
}

// distance counts the steps between two models. A parent comes before its children.
func (t tree) distance(i, j int) (steps int) {
	for ; i != j; steps++ {
		i, j = min(i, j), t[max(i, j)].parent
	}
	return steps
}

// axis orders the models greedily, each by what it adds to those before it.
func (t tree) axis(p *big.Int) (a axis) {
	const maxModels = 16
	reach := make([][]float64, len(t))
	perStep := math.Exp(-growth * arith.LogAbs(p))
	for i := range t {
		for j, v := range t {
			reach[i] = append(reach[i], v.components*math.Pow(perStep, float64(t.distance(i, j))))
		}
	}
	var models []sublattice
	a.model = func(rank int) (sublattice, *big.Int) { return models[rank], models[rank].index }
	covered, first := make([]float64, len(t)), 0.0
	for range min(len(t), maxModels) {
		best, most := 0, 0.0
		for i := range t {
			added := 0.0
			for j, share := range reach[i] {
				added += max(0, share-covered[j])
			}
			if added > most*(1+1e-9) { // a tie must not hang on rounding
				best, most = i, added
			}
		}
		for j, share := range reach[best] {
			covered[j] = max(covered[j], share)
		}
		first = max(first, most)
		a.gains, models = append(a.gains, math.Log(most/first)), append(models, t[best].sublattice)
	}
	return a
}

// A choice takes a rank above 0 on one axis, on top of a choice on earlier axes.
type choice struct {
	earlier    *choice
	axis, rank int
	gain       float64
}

type choices []*choice

func (h choices) Len() int           { return len(h) }
func (h choices) Less(i, j int) bool { return h[i].gain > h[j].gain }
func (h choices) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *choices) Push(c any)        { *h = append(*h, c.(*choice)) }
func (h *choices) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// visits yields every list of a rank on each axis, by falling sum of gains. It reuses the list.
//
// With the axes in the order of their second gains, each choice follows from exactly one that is no worse:
// by raising its last rank, by adding rank 1 on the next axis, or by moving a last rank 1 to the next axis.
func visits(axes []axis) iter.Seq[[]int] {
	order := make([]int, len(axes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(axes[j].gains[1], axes[i].gains[1]) })
	return func(yield func([]int) bool) {
		ranks, waiting := make([]int, len(axes)), choices{}
		push := func(earlier *choice, axis, rank int) {
			if axis < len(axes) && rank < len(axes[order[axis]].gains) {
				heap.Push(&waiting, &choice{earlier, axis, rank, earlier.gain + axes[order[axis]].gains[rank]})
			}
		}
		for c := (&choice{axis: -1}); ; c = heap.Pop(&waiting).(*choice) {
			clear(ranks)
			for part := c; part.earlier != nil; part = part.earlier {
				ranks[order[part.axis]] = part.rank
			}
			if push(c, c.axis+1, 1); c.rank > 0 {
				push(c.earlier, c.axis, c.rank+1)
			}
			if c.rank == 1 {
				push(c.earlier, c.axis+1, 1)
			}
			if !yield(ranks) || len(waiting) == 0 {
				return
			}
		}
	}
}
