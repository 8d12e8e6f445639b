package pairing

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
)

// Plan says how a Selmer group in Q*/Q*^p is paired, for p > 3.
type Plan struct {
	Exchanged bool  // whether each class is lifted in a field of its own, and not all in the field of a line
	Digits    []int // of the discriminants of the fields of degree p whose class groups are needed
	basis     sparseBasis
}

// PlanOf chooses the way with the smaller fields, given the coordinates of some rational points.
func PlanOf(ctx context.Context, s *cohom.Selmer, points fp.Matrix) (Plan, error) {
	const smallLine = 14 // up to these digits the one field is the quicker, since its lifts are small too
	if err := lift.Supported(s.H); err != nil {
		return Plan{}, err
	}
	// With a second isogeny the torsion splits, and a lift needs no field.
	isogenies, err := s.H.Curve().Isogenies(ctx, int(s.P))
	if err != nil || len(isogenies) > 1 {
		return Plan{}, err
	}
	line, err := lift.LineDigits(ctx, s.H.Curve(), int(s.P))
	if err != nil || line <= smallLine {
		return Plan{Digits: []int{line}}, err
	}
	basis := newSparseBasis(s, slices.Concat(s.Torsion, points))
	if slices.ContainsFunc(basis.digits, func(digits int) bool { return digits > line }) {
		return Plan{Digits: []int{line}}, nil
	}
	return Plan{true, basis.digits, basis}, nil
}

// sparseBasis is a basis of a Selmer group in Q*/Q*^p, modulo the classes of known points, whose members
// have few and small primes.
type sparseBasis struct {
	classes []nf.Elem // positive integers
	digits  []int     // of the discriminants of their fields Q(g^(1/p))
	change  fp.Matrix // row i is element i of the group's own basis on the classes, modulo the known points
}

// newSparseBasis takes the coordinates of the known points.
//
// In echelon form with the largest primes first, each class has one large prime, and otherwise only the few
// smallest that the local conditions force on it. Each known point makes one of the largest classes needless.
func newSparseBasis(s *cohom.Selmer, known fp.Matrix) (basis sparseBasis) {
	p, primes := s.P, slices.Clone(s.H.Primes)
	slices.Reverse(primes)
	exponents := seq.Map(cohom.Reps(s.Basis), func(g nf.Elem) fp.Vector {
		return seq.Map(primes, func(q *big.Int) int { return p.Reduce(g.Valuation(q)) })
	})
	logs := seq.Map(primes, arith.LogAbs)
	span, earlier := p.Span(p.Mul(known, exponents, len(primes))), fp.Matrix{}
	for _, row := range slices.Backward(p.Span(exponents).Basis()) {
		if !span.Contains(row) {
			row = sparsest(p, row, earlier, logs)
			span.Add(row)
			// The field's discriminant is p^p, or a little less, times the radical of g to the power p - 1.
			size := float64(p)*math.Log(float64(p)) + float64(p-1)*logRadical(row, logs)
			basis.digits = append(basis.digits, 1+int(size/math.Ln10))
			basis.classes = append(basis.classes, nf.PowerProduct(seq.Map(primes, nf.Big), row))
		}
		earlier = append(earlier, row)
	}
	basis.change = seq.Map(exponents, func(row fp.Vector) fp.Vector {
		combination, _ := span.Solve(row)
		return combination[len(known):]
	})
	return basis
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
		for i, e := range v {
			sum += float64(float64(e) * logs[i])
		}
		return sum
	}
	powers := zmat.Build(int(p)-1, func(k int) fp.Vector { return p.Scale(k+1, row) })
	return slices.MinFunc(powers, func(v, w fp.Vector) int { return cmp.Compare(size(v), size(w)) })
}

func logRadical(exponents fp.Vector, logs []float64) (sum float64) {
	for i, e := range exponents {
		if e != 0 {
			sum += logs[i]
		}
	}
	return sum
}
