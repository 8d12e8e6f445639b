package relations

import (
	"context"
	"slices"
)

// Sparse is a large matrix over F_2, by the columns at which each row is 1. The columns before Kept are the ones of
// interest. The others are only to be eliminated.
type Sparse struct {
	Rows          [][]int32
	Kept, Columns int
}

// Prune returns the rows that are left when each row that is alone in a column, other than a kept one, is taken out
// again and again. No sum that clears those columns can use such a row. It also returns the weights of the columns.
func (m Sparse) Prune() (live, weights []int32) {
	weights, sums := make([]int32, m.Columns), make([]int32, m.Columns) // the sum names the row of a column of weight 1
	for i, row := range m.Rows {
		for _, c := range row {
			weights[c], sums[c] = weights[c]+1, sums[c]^int32(i)
		}
	}
	dead := make([]bool, len(m.Rows))
	var pending []int32
	for start := m.Kept; start < m.Columns; start++ {
		for pending = append(pending, int32(start)); len(pending) > 0; {
			column := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; weights[column] != 1 {
				continue
			}
			i := sums[column]
			dead[i] = true
			for _, c := range m.Rows[i] {
				if weights[c], sums[c] = weights[c]-1, sums[c]^i; weights[c] == 1 && int(c) >= m.Kept {
					pending = append(pending, c)
				}
			}
		}
	}
	for i := range m.Rows {
		if !dead[i] {
			live = append(live, int32(i))
		}
	}
	return live, weights
}

// Pivots reports which kept columns have a pivot, when the others are eliminated first and they follow from the last
// to the first. The light columns are eliminated while the matrix is sparse. The result is the same on any number of cores.
func (m Sparse) Pivots(ctx context.Context) ([]bool, error) {
	g := newMerger(m)
	for limit := 1; limit <= g.worthwhile(); limit += 1 + limit/4 {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		g.pass(limit)
	}
	// The dense matrix has the columns that are left, in the order of elimination.
	position, width := make([]int32, m.Columns), int32(0)
	for c := m.Columns - 1; c >= 0; c-- {
		if position[c] = -1; c < m.Kept || g.weights[c] > 0 {
			position[c], width = width, width+1
		}
	}
	var live []int32
	for i, dead := range g.dead {
		if !dead {
			live = append(live, int32(i))
		}
	}
	additions := g.additions
	d, err := newDense(ctx, int(width), func(first int32) []strip {
		all := make([]strip, len(m.Rows))
		for i, row := range m.Rows {
			for _, c := range row {
				if at := position[c] - first; 0 <= at && at < stripColumns {
					all[i][at/64] ^= 1 << (at % 64)
				}
			}
		}
		for _, a := range additions {
			all[a.to].add(&all[a.from])
		}
		left := make([]strip, len(live))
		for i, row := range live {
			left[i] = all[row]
		}
		return left
	})
	if err != nil {
		return nil, err
	}
	pivots, err := d.pivots(ctx)
	if err != nil {
		return nil, err
	}
	kept := pivots[int(width)-m.Kept : width]
	slices.Reverse(kept)
	return kept, nil
}

// A merger eliminates light columns. It follows only the columns that are not kept, and notes the additions of rows,
// which are then repeated on the dense matrix.
type merger struct {
	rows      [][]int32 // sorted
	dead      []bool
	alive     int
	weights   []int32
	lists     [][]int32 // for each column of the present pass, its rows and some that have lost it; else nil
	additions []addition
	scratch   []int32
}

type addition struct{ to, from int32 }

func newMerger(m Sparse) *merger {
	g := &merger{dead: make([]bool, len(m.Rows)), alive: len(m.Rows), weights: make([]int32, m.Columns)}
	for _, row := range m.Rows {
		light := slices.DeleteFunc(slices.Clone(row), func(c int32) bool { return int(c) < m.Kept })
		slices.Sort(light)
		for _, c := range light {
			g.weights[c]++
		}
		g.rows = append(g.rows, light)
	}
	return g
}

// worthwhile returns the weight up to which eliminating a column costs less than it saves in the dense step.
func (g *merger) worthwhile() int { return 10 + g.alive/500 }

// pass eliminates the columns whose weight is within a limit.
func (g *merger) pass(limit int) {
	g.lists = make([][]int32, len(g.weights))
	for c, weight := range g.weights {
		if 0 < weight && int(weight) <= limit {
			g.lists[c] = make([]int32, 0, weight)
		}
	}
	for i, row := range g.rows {
		for _, c := range row {
			if g.lists[c] != nil {
				g.lists[c] = append(g.lists[c], int32(i))
			}
		}
	}
	for c, list := range slices.Backward(g.lists) {
		if g.lists[c] = nil; list != nil && 0 < g.weights[c] && int(g.weights[c]) <= limit {
			g.eliminate(int32(c), list)
		}
	}
}

// eliminate adds the shortest row of a column to the others, and drops it.
func (g *merger) eliminate(column int32, list []int32) {
	slices.Sort(list)
	list = slices.DeleteFunc(slices.Compact(list), func(i int32) bool {
		_, found := slices.BinarySearch(g.rows[i], column)
		return !found
	})
	pivot := slices.MinFunc(list, func(i, j int32) int { return len(g.rows[i]) - len(g.rows[j]) })
	for _, i := range list {
		if i != pivot {
			g.add(i, pivot)
		}
	}
	for _, c := range g.rows[pivot] {
		g.weights[c]--
	}
	g.rows[pivot], g.dead[pivot] = nil, true
	g.alive--
}

func (g *merger) add(to, from int32) {
	row, sum := g.rows[to], g.scratch[:0]
	for _, c := range g.rows[from] {
		for len(row) > 0 && row[0] < c {
			row, sum = row[1:], append(sum, row[0])
		}
		if len(row) > 0 && row[0] == c {
			row = row[1:]
			g.weights[c]--
			continue
		}
		sum = append(sum, c)
		if g.weights[c]++; g.lists[c] != nil {
			g.lists[c] = append(g.lists[c], to)
		}
	}
	g.scratch = append(sum, row...)
	g.rows[to] = append(g.rows[to][:0], g.scratch...)
	g.additions = append(g.additions, addition{to, from})
}
