package pairing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// Plan says how a Selmer group is paired, for p > 3.
type Plan struct {
	Exchanged bool  // whether each class is lifted in a field of its own, and not all in the field of a line
	Digits    []int // of the discriminants of the fields of degree p whose class groups are needed
	basis     sparseBasis
}

// PlanOf chooses the way with the smaller fields, given the coordinates of some rational points. Only a group
// inside Q*/Q*^p has a choice.
func PlanOf(ctx context.Context, s *cohom.Selmer, points fp.Matrix) (Plan, error) {
	const quickDigits = 20 // up to these a field for each class is the quicker way, however small the other is
	basis, err := newSparseBasis(ctx, s, slices.Concat(s.Torsion, points))
	largest := slices.Max(append([]int{0}, basis.digits...))
	if err != nil || largest <= quickDigits || !s.H.IsEverything() {
		return Plan{true, basis.digits, basis}, err
	}
	// With a second isogeny the torsion splits, and a lift needs no field.
	if isogenies, err := s.H.Curve().Isogenies(ctx, int(s.P)); err != nil || len(isogenies) > 1 {
		return Plan{}, err
	}
	if line := lift.LineDigits(s.H); line < largest {
		return Plan{Digits: []int{line}}, nil
	}
	return Plan{true, basis.digits, basis}, nil
}

// sparseBasis is a basis of a Selmer group modulo the classes of known points, whose members ramify at few and
// small primes.
type sparseBasis struct {
	classes fp.Matrix // on the group's own basis
	digits  []int     // of the discriminants of their fields of degree p
	change  fp.Matrix // row i is element i of the group's own basis on the classes, modulo the known points
}

// newSparseBasis takes the coordinates of the known points.
//
// In echelon form with the largest primes first, each class has one large prime, and otherwise only the few
// smallest that the local conditions force on it. Each known point makes one of the largest classes needless.
func newSparseBasis(ctx context.Context, s *cohom.Selmer, known fp.Matrix) (basis sparseBasis, err error) {
	// A row has the valuation at one place above each prime, which tells the others, and then the coordinates.
	p, exponents, logs := s.P, make(fp.Matrix, s.Dim()), []float64{}
	for _, q := range slices.Backward(s.H.Primes) {
		powers, err := s.H.Powers(ctx, local.At(q))
		if err != nil {
			return basis, err
		}
		classes, err := powers.Logs(ctx, cohom.Reps(s.Basis)...)
		if err != nil {
			return basis, err
		}
		fp.Beside(exponents, seq.Map(classes, func(class fp.Vector) fp.Vector { return class[:1] }))
		logs = append(logs, arith.LogAbs(q))
	}
	fp.Beside(exponents, fp.Identity(s.Dim()))
	span, earlier := p.Span(p.Mul(known, exponents, len(logs)+s.Dim())), fp.Matrix{}
	for _, row := range slices.Backward(p.Span(exponents).Basis()) {
		if !span.Contains(row) {
			row = sparsest(p, row, earlier, logs)
			span.Add(row)
			// The field's discriminant is about p^p times the primes of the class to the power p - 1. The primes
			// of the kernel's field have that power at most.
			kernel := s.H.Dual.Order
			size := float64(p)*math.Log(float64(p)) + float64(p-1)*logRadical(row, logs)
			if !s.H.IsEverything() {
				size += float64(p-1) * arith.LogAbs(kernel.Disc()) / float64(kernel.Field().Dim())
			}
			basis.digits = append(basis.digits, 1+int(size/math.Ln10))
			basis.classes = append(basis.classes, row[len(logs):])
		}
		earlier = append(earlier, row)
	}
	basis.change = seq.Map(span.SolveAll(exponents), func(row fp.Vector) fp.Vector { return row[len(known):] })
	return basis, nil
}

// sparsest tries multiples of a class times products of the first few earlier ones. It returns the one with the
// least radical, and among its powers the least.
func sparsest(p fp.Field, row fp.Vector, earlier fp.Matrix, logs []float64) fp.Vector {
	const tried = 4 // p^4 products take under a millisecond
	candidates := fp.Matrix{row}
	for _, other := range earlier[:min(tried, len(earlier))] {
		for i := range len(candidates) * (int(p) - 1) {
			next := slices.Clone(candidates[i])
			p.AddTo(next, 1, other)
			candidates = append(candidates, next)
		}
	}
	row = slices.MinFunc(candidates, func(v, w fp.Vector) int { return cmp.Compare(logRadical(v, logs), logRadical(w, logs)) })
	size := func(v fp.Vector) (sum float64) {
		for i, e := range v[:len(logs)] {
			sum += float64(float64(e) * logs[i])
		}
		return sum
	}
	powers := zmat.Build(int(p)-1, func(k int) fp.Vector { return p.Scale(k+1, row) })
	return slices.MinFunc(powers, func(v, w fp.Vector) int { return cmp.Compare(size(v), size(w)) })
}

func logRadical(exponents fp.Vector, logs []float64) (sum float64) {
	for i, e := range exponents[:len(logs)] {
		if e != 0 {
			sum += logs[i]
		}
	}
	return sum
}
