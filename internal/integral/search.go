package integral

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// A search finds the points of a minimal model at which a coordinate is S-integral.
type search struct {
	ctx context.Context
	*coordinate
	primes  []*big.Int
	basis   []ec.Point
	torsion *ec.Torsion
	heights *heights
	places  []place
	// A solution has at most the height base, plus the shares of the places.
	base     float64
	testable float64 // the height up to which a reduction computes a point

	n         []int      // the coefficients of the last point that was computed
	sums      []ec.Point // entry i is the sum of its n_j P_j for j >= i
	multiples []map[int]ec.Point

	found []ec.Point // up to sign, and some more than once
	proof *Proof
}

// searchCurve returns those points up to sign. The basis must be reduced, and generate the group with the torsion.
func searchCurve(ctx context.Context, c *coordinate, basis []ec.Point, primes []*big.Int,
	proof *Proof) ([]ec.Point, error) {
	torsion, err := c.curve.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	r := len(basis)
	s := &search{ctx: ctx, coordinate: c, primes: primes, basis: basis, torsion: torsion, base: c.base, proof: proof,
		n: make([]int, r), sums: make([]ec.Point, r+1)}
	for range basis {
		s.multiples = append(s.multiples, map[int]ec.Point{})
	}
	if err := s.try(s.n, 0); err != nil || r == 0 {
		return s.found, err
	}
	if s.heights, err = newHeights(ctx, c.curve, basis); err != nil {
		return nil, err
	}
	logHeight, err := s.firstBound()
	if err != nil {
		return nil, err
	}
	proof.LogBounds = []float64{logHeight}
	if logHeight, err = s.reduce(logHeight); err != nil {
		return nil, err
	}
	all := &walk{ctx: ctx, q: s.heights.squares, bound: math.Exp(logHeight), steps: math.Inf(1)}
	all.visit = func(n []int) error {
		if height := s.heights.of(n); s.admits(n, height) {
			return s.try(n, height)
		}
		return nil
	}
	if err = all.run(); errors.Is(err, errCrowded) {
		err = fault.New(fault.Limit, "the bound on the integral points of %.200s stays too high to search", c.curve)
	}
	return s.found, err
}

// firstBound sets up the places, and returns the logarithm of a bound on the heights.
func (s *search) firstBound() (float64, error) {
	infinite, err := newRealPlace(s.ctx, s.coordinate, s.basis, s.torsion)
	if err != nil {
		return 0, err
	}
	if len(infinite.targets) == 0 {
		s.proof.Theorem = "the bound on x over R"
		return math.Log(s.base), nil
	}
	s.places, s.testable = []place{infinite}, 1000+10*s.base
	for _, p := range s.primes {
		v, err := newFinitePlace(s.ctx, s.coordinate, s.basis, s.torsion, p)
		if err != nil {
			return 0, err
		}
		s.places = append(s.places, v)
		s.base, s.testable = s.base+float64(v.fixed)*v.logP, s.testable+float64(20+v.fixed)*v.logP
	}
	if len(s.primes) > 0 {
		s.proof.Theorem = "Hajdu and Herendi's bound"
		return s.hajduHerendiBound(s.primes), nil
	}
	s.proof.Theorem = "David's theorem"
	return infinite.davidBound(s.ctx, s.heights)
}

// admits reports whether the shares of a vector can make up its height.
func (s *search) admits(n []int, height float64) bool {
	s.proof.Vectors++
	excess := height*(1-slack) - s.base - slack
	for _, v := range s.places {
		if excess <= 0 {
			break
		}
		excess -= v.share(n)
	}
	return excess <= 0
}

// point returns the sum of the n_i P_i. The next vector mostly ends as the last one did.
func (s *search) point(n []int) ec.Point {
	same := true
	for i, c := range slices.Backward(n) {
		if same = same && c == s.n[i]; same {
			continue
		}
		multiple, known := s.multiples[i][c]
		if !known {
			multiple = s.curve.Mul(c, s.basis[i])
			s.multiples[i][c] = multiple
		}
		s.n[i], s.sums[i] = c, s.curve.Add(multiple, s.sums[i+1])
	}
	return s.sums[0]
}

// try keeps the solutions in the coset of a vector. Each one checks the inequality on which the proof rests.
func (s *search) try(n []int, height float64) error {
	sum := s.point(n)
	s.proof.Points += len(s.torsion.Points)
	for _, t := range s.torsion.Points {
		p := s.curve.Add(sum, t)
		for _, x := range s.values(p) {
			if !isIntegral(x, s.primes) {
				continue
			}
			if height*(1-slack) > s.heightBound(x) {
				return fault.New(fault.Internal, "the integral point %s of %s has height %g, above its bound", p,
					s.curve, height)
			}
			s.found = append(s.found, p)
		}
	}
	return context.Cause(s.ctx)
}

// isIntegral reports whether the denominator of x holds only the given primes.
func isIntegral(x *big.Rat, primes []*big.Int) bool {
	_, rest := arith.Divide(x.Denom(), primes)
	return arith.Equals(rest, 1)
}
