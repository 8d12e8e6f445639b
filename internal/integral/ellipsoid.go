package integral

import (
	"context"
	"errors"
	"math"
	"slices"

	"desc/internal/base/seq"
)

// squares is the quadratic form that is the sum over i of q[i][i] (v_i + the sum of q[i][j] v_j for j > i)^2.
type squares [][]float64

// completeSquares writes a symmetric matrix in that way. It is positive definite if each q[i][i] is positive.
func completeSquares(gram [][]float64) squares {
	q := seq.Map(gram, slices.Clone)
	for i, pivot := range q {
		for j := i + 1; j < len(q); j++ {
			for k := j; k < len(q); k++ {
				q[j][k] -= pivot[j] * pivot[k] / pivot[i]
			}
			pivot[j] /= pivot[i]
		}
	}
	return q
}

// weight returns the coefficient of v_j in square i, for j >= i.
func (q squares) weight(i, j int) float64 {
	if i == j {
		return 1
	}
	return q[i][j]
}

// shift returns what is added to v_i in square i.
func (q squares) shift(i int, v []int) (sum float64) {
	for j := i + 1; j < len(v); j++ {
		sum += q[i][j] * float64(v[j])
	}
	return sum
}

// inverse returns entry (i, i) of the inverse matrix, by writing v_i in the linear forms that are squared.
func (q squares) inverse(i int) (sum float64) {
	weights := make([]float64, len(q))
	weights[i] = 1
	for j := i; j < len(q); j++ {
		sum += weights[j] * weights[j] / q[j][j]
		for k := j + 1; k < len(q); k++ {
			weights[k] -= weights[j] * q[j][k]
		}
	}
	return sum
}

// errCrowded stops a walk that meets more or larger vectors than it was meant for.
var errCrowded = errors.New("too many vectors")

// maxEntry bounds the entries of the vectors of a walk.
const maxEntry = 1 << 24

// A walk visits the integer vectors of an ellipsoid, as Fincke and Pohst do. The first entry changes fastest.
type walk struct {
	ctx   context.Context
	q     squares
	bound float64
	// centre is subtracted inside the squares. If it is nil, the walk leaves out 0, and one of v and -v.
	centre []float64
	steps  float64 // how many it may still take
	visit  func(v []int) error

	v     []int
	ticks int
}

func (w *walk) run() error {
	w.v, w.bound = make([]int, len(w.q)), w.bound*(1+slack)
	return w.choose(len(w.q)-1, 0, w.centre == nil)
}

// choose picks v_i, when the later entries have used part of the bound. While those are all 0, v_i is not negative.
func (w *walk) choose(i int, used float64, allZero bool) error {
	middle := -w.q.shift(i, w.v)
	if w.centre != nil {
		middle += w.centre[i]
	}
	radius := math.Sqrt(max(0, w.bound-used) / w.q[i][i])
	if w.steps -= 2*radius + 1; !(w.steps >= 0 && math.Abs(middle)+radius < maxEntry) {
		return errCrowded
	}
	if w.ticks++; w.ticks%1024 == 0 && w.ctx.Err() != nil {
		return context.Cause(w.ctx)
	}
	low, high := int(math.Ceil(middle-radius)), int(math.Floor(middle+radius))
	if allZero {
		low = max(0, 1-i)
	}
	for n := low; n <= high; n++ {
		var err error
		if w.v[i] = n; i == 0 {
			err = w.visit(w.v)
		} else {
			err = w.choose(i-1, used+w.q[i][i]*(float64(n)-middle)*(float64(n)-middle), allZero && n == 0)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
