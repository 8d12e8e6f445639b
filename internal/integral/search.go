package integral

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// The search refuses more vectors than this to test in floating point, or to compute as points. Each
// is about an hour of work.
const (
	maxVectors = 1e12
	maxPoints  = 5e7
)

// A searcher runs through the vectors n, up to sign, whose points have at most a given height.
//
// It follows L/omega modulo 1 as a 64-bit fraction, so that addition wraps by itself. Nearly all vectors
// fail h(P) <= kappa - 2 log|L|, and only the others are computed as points.
type searcher struct {
	*linearForm
	ctx       context.Context
	height    float64
	logOmega  float64
	turns     []uint64 // 2^64 u_i/omega
	n         []int
	sums      []*ec.Point // entry i is the sum of n_j P_j for j >= i, or nil until it is needed
	multiples []map[int]ec.Point
	lines     int
	found     []ec.Point
	err       error
}

// search returns the points of infinite order with an integer x and at most the given height.
func (l *linearForm) search(ctx context.Context, height float64) ([]ec.Point, error) {
	r := len(l.basis)
	if vectors, points := l.count(height), l.count(l.smallHeight())*float64(len(l.torsion.Points)); vectors > maxVectors || points > maxPoints {
		return nil, fault.New(fault.Limit, "the integral points have height at most %.0f, but in rank %d that leaves about %.0g points to try", height, r, vectors)
	}
	s := &searcher{linearForm: l, ctx: ctx, height: height*(1+slack) + slack, logOmega: logOf(l.omega()), n: make([]int, r), sums: make([]*ec.Point, r+1)}
	s.sums[r] = &ec.Point{}
	for _, u := range l.u[:r] {
		turn := new(big.Float).Quo(u, l.omega())
		s.turns = append(s.turns, arith.Mod(nearest(turn.SetMantExp(turn, 64)), arith.Pow(arith.Int(2), 64)).Uint64())
		s.multiples = append(s.multiples, map[int]ec.Point{})
	}
	s.visit(r-1, 0, 0, true)
	return s.found, s.err
}

// count estimates the number of vectors up to a height, by the volume of the ellipsoid.
func (l *linearForm) count(height float64) float64 {
	volume := 0.5 / math.Gamma(float64(len(l.basis))/2+1)
	for i, row := range l.squares {
		volume *= math.Sqrt(math.Pi * height / row[i])
	}
	return volume
}

// visit chooses n_i, when the later coefficients have used part of the height and given part of L. While
// those are all zero, n_i is not negative.
func (s *searcher) visit(i int, used float64, turn uint64, allZero bool) {
	q, centre := s.squares[i], 0.0
	for j := i + 1; j < len(s.n); j++ {
		centre -= q[j] * float64(s.n[j])
	}
	radius := math.Sqrt(max(0, s.height-used) / q[i])
	low, high := int(math.Ceil(centre-radius)), int(math.Floor(centre+radius))
	if allZero {
		low = 0
	}
	heightAt := func(n int) float64 { return used + q[i]*(float64(n)-centre)*(float64(n)-centre) }
	if i > 0 {
		for n := low; n <= high && s.err == nil; n++ {
			s.n[i], s.sums[i] = n, nil
			s.visit(i-1, heightAt(n), turn+uint64(n)*s.turns[i], allZero && n == 0)
		}
		return
	}
	if s.lines++; s.lines%1024 == 0 {
		s.err = context.Cause(s.ctx)
	}
	// No point of this line is lower than used, which gives a first test with no logarithm in it.
	widest := s.allowed(used)
	for n := low; n <= high && s.err == nil; n++ {
		distance := math.Abs(float64(int64(turn + uint64(n)*s.turns[0])))
		if distance <= widest && distance <= s.allowed(heightAt(n)) && (!allZero || n > 0) {
			s.n[0], s.sums[0] = n, nil
			s.try(heightAt(n))
		}
	}
}

// allowed returns how far 2^64 L/omega can be from a multiple of 2^64, for an integral point of a given height.
func (s *searcher) allowed(height float64) float64 {
	const rounding = 1 << 24 // each term of the sum is off by less than its coefficient
	if height <= s.smallHeight()+slack {
		return math.Inf(1)
	}
	return 1.001*0x1p64*math.Exp((s.kappa-height)/2-s.logOmega) + rounding
}

// sum returns the sum of n_j P_j for j >= i.
func (s *searcher) sum(i int) ec.Point {
	if s.sums[i] == nil {
		multiple, known := s.multiples[i][s.n[i]]
		if !known {
			multiple = s.curve.Mul(s.n[i], s.basis[i])
			s.multiples[i][s.n[i]] = multiple
		}
		s.sums[i] = new(s.curve.Add(multiple, s.sum(i+1)))
	}
	return *s.sums[i]
}

// try keeps the integral points in the coset of the current vector. Each one checks the first inequality
// of the linear form, on which the proof rests.
func (s *searcher) try(height float64) {
	s.err = context.Cause(s.ctx)
	for _, p := range nf.Each(s.torsion.Points, func(t ec.Point) ec.Point { return s.curve.Add(s.sum(0), t) }) {
		if !isInteger(p.X) {
			continue
		}
		if height > max(arith.LogAbs(p.X.Num()), s.logS)+s.mu {
			s.err = fault.New(fault.Internal, "the integral point %s of %s has height %g, above its bound", p, s.curve, height)
		}
		s.found = append(s.found, p, s.curve.Neg(p))
	}
}
