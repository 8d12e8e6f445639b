package mazurtate

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/arith"
)

// group is the law of a finite abelian group.
type group[T comparable] struct {
	zero T
	add  func(T, T) T
}

// times returns n*x for n >= 0.
func (g group[T]) times(n int, x T) T {
	sum := g.zero
	for ; n > 0; n, x = n/2, g.add(x, x) {
		if n%2 == 1 {
			sum = g.add(sum, x)
		}
	}
	return sum
}

// combine returns the sum of n[i]*x[i], for n[i] >= 0.
func (g group[T]) combine(n []int, x []T) T {
	sum := g.zero
	for i := range n {
		sum = g.add(sum, g.times(n[i], x[i]))
	}
	return sum
}

// box visits start + the sum of n[i]*x[i] for 0 <= n[i] < sides[i], until visit returns true.
func (g group[T]) box(start T, x []T, sides, n []int, visit func(T, []int) bool) bool {
	if len(x) == 0 {
		return visit(start, n)
	}
	n = append(n, 0)
	for last := &n[len(n)-1]; *last < sides[0]; *last++ {
		if g.box(start, x[1:], sides[1:], n, visit) {
			return true
		}
		start = g.add(start, x[0])
	}
	return false
}

// solver returns a function that finds n with y + the sum of n[i]*x[i] = 0, or nil if there is none,
// by baby and giant steps. Each x[i] has order orders[i] modulo the later ones.
func (g group[T]) solver(x []T, orders []int) func(y T) []int {
	sides, strides := make([]int, len(x)), make([]T, len(x))
	for i, order := range orders {
		sides[i] = int(math.Ceil(math.Sqrt(float64(order))))
		strides[i] = g.times(sides[i], x[i])
	}
	babies := map[T][]int{}
	g.box(g.zero, x, sides, nil, func(sum T, n []int) bool {
		babies[sum] = slices.Clone(n)
		return false
	})
	return func(y T) (solution []int) {
		g.box(y, strides, sides, nil, func(sum T, n []int) bool {
			baby, ok := babies[sum]
			if ok {
				solution = make([]int, len(n))
				for i := range n {
					solution[i] = n[i]*sides[i] - baby[i]
				}
			}
			return ok
		})
		return solution
	}
}

// lattice is a subgroup of finite index in Z^r, by its Hermite basis: upper triangular, with each
// entry at least 0 and less than the diagonal entry below it.
type lattice [][]int

func (l lattice) index() int {
	index := 1
	for i, row := range l {
		index *= row[i]
	}
	return index
}

// remainder reduces v modulo the rows from the given one on, in place.
func (l lattice) remainder(v []int, from int) []int {
	for i := from; i < len(l); i++ {
		q := v[i] / l[i][i]
		if v[i]%l[i][i] < 0 {
			q--
		}
		for j := range v {
			v[j] -= q * l[i][j]
		}
	}
	return v
}

// kernel returns the vectors of l that go to zero under the map to g that takes the unit vectors to the
// images. The exponent of g must divide size.
func (g group[T]) kernel(ctx context.Context, l lattice, images []T, size int) (lattice, error) {
	factors, err := new(arith.Primes).Factor(ctx, arith.Int(size))
	if err != nil {
		return nil, err
	}
	x, orders, kernel := make([]T, len(l)), make([]int, len(l)), make(lattice, len(l))
	for i, row := range slices.Backward(l) {
		x[i], orders[i] = g.combine(row, images), size
		solve := g.solver(x[i+1:], orders[i+1:])
		for _, factor := range factors {
			for p := int(factor.Base.Int64()); orders[i]%p == 0 && solve(g.times(orders[i]/p, x[i])) != nil; {
				orders[i] /= p
			}
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
		}
		kernel[i] = make([]int, len(l))
		for j, n := range append([]int{orders[i]}, solve(g.times(orders[i], x[i]))...) {
			for column, entry := range l[i+j] {
				kernel[i][column] += n * entry
			}
		}
		kernel.remainder(kernel[i], i+1)
	}
	return kernel, nil
}
