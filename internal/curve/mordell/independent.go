package mordell

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// mazur is the largest prime that is the order of a rational point.
const mazur = 7

// The primes l that a Span may use. The first is the least above mazur.
const firstModulus, maxModulus = 11, 500

// Independent returns the points of the list that are independent of the earlier ones, modulo torsion.
func Independent(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	_, chosen, err := spanOf(ctx, e, points)
	return chosen, err
}

// Span is a growing subgroup of the points over the base field, modulo torsion. Both of its answers are proved, and it factors neither
// the discriminant nor any coordinate. It is not safe for concurrent use, and is spoilt by an error.
//
// Points are independent if homomorphisms to F_l show it, for a prime l that is not the order of a rational
// point: a relation could be divided by l until it is not zero modulo l. They are dependent if a relation
// has been checked with the exact group law. Heights only help to find the relation.
type Span struct {
	e       *ec.Curve
	torsion *ec.Torsion
	basis   []ec.Point

	l          fp.Field
	characters []character // to F_l
	lastPrime  int         // that of the last character
	images     *fp.Span    // of the basis under the characters; nil when either has changed
	screen     reduction   // at a large prime
	screened   []residue   // the basis there, kept with the images

	heights *estimator  // over Q; nil until it is needed
	failure error       // the first that a height over another field met
	gram    [][]float64 // the height pairing on the first points of the basis
}

// NewSpan returns the span of no points.
func NewSpan(ctx context.Context, e *ec.Curve) (*Span, error) { return spanOfBasis(ctx, e, nil) }

// spanOfBasis takes points that are known to be independent.
func spanOfBasis(ctx context.Context, e *ec.Curve, basis []ec.Point) (*Span, error) {
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	l := firstModulus
	for !isModulus(l, torsion) {
		l++
	}
	return &Span{e: e, torsion: torsion, basis: slices.Clone(basis), l: fp.Field(l)}, nil
}

// isModulus reports whether l is a prime that is not the order of a point, as over a number field it can be.
func isModulus(l int, torsion *ec.Torsion) bool {
	return arith.IsSmallPrime(l) && len(torsion.Points)%l != 0
}

// spanOf also returns the points that raised the rank.
func spanOf(ctx context.Context, e *ec.Curve, points []ec.Point) (s *Span, chosen []ec.Point, err error) {
	if len(points) == 0 {
		return &Span{e: e}, nil, nil
	}
	if s, err = NewSpan(ctx, e); err != nil {
		return nil, nil, err
	}
	for _, p := range points {
		if independent, err := s.Add(ctx, p); err != nil {
			return nil, nil, err
		} else if independent {
			chosen = append(chosen, p)
		}
	}
	return s, chosen, nil
}

// Rank returns the rank.
func (s *Span) Rank() int { return len(s.basis) }

func (s *Span) isTorsion(p ec.Point) bool { return slices.ContainsFunc(s.torsion.Points, p.Equal) }

// Add adjoins a rational point, and reports whether the rank grew. If it did not, the span may still have
// grown by a finite index.
func (s *Span) Add(ctx context.Context, p ec.Point) (independent bool, err error) {
	rank := len(s.basis)
	if s.isTorsion(p) || slices.ContainsFunc(s.basis, func(q ec.Point) bool { return p.X.Equal(q.X) }) {
		return false, nil
	}
	if coefficients, err := s.guess(ctx, p); err != nil {
		return false, err
	} else if coefficients != nil && s.isTorsion(s.subtract(p, coefficients)) {
		return false, nil
	}
	s.basis, s.images = append(s.basis, p), nil
	if rank == 0 {
		return true, nil
	}
	if proved, err := s.separate(ctx); proved || err != nil {
		return proved, err
	}
	if err := s.reduce(ctx); err != nil || len(s.basis) == rank {
		return false, err
	}
	// The heights say that the points are independent, so l must divide their index in E(Q). Few primes can.
	for l := int(s.l) + 1; l < maxModulus; l++ {
		if isModulus(l, s.torsion) {
			s.l, s.characters, s.lastPrime, s.images = fp.Field(l), nil, 0, nil
			if proved, err := s.separate(ctx); proved || err != nil {
				return proved, err
			}
		}
	}
	return false, fault.New(fault.Undecided, "found neither a relation between %.200v on %s nor a proof that there is none", s.basis, s.e)
}

// Seems reports whether p appears to be a small combination of the basis. It proves nothing, but takes only
// microseconds, so a search can use it to pass over most of its points without calling Add.
func (s *Span) Seems(ctx context.Context, p ec.Point) (bool, error) {
	if s.isTorsion(p) {
		return true, nil
	}
	coefficients, err := s.guess(ctx, p)
	return coefficients != nil, err
}

func (s *Span) subtract(p ec.Point, coefficients []int) ec.Point {
	for i, c := range coefficients {
		p = s.e.Add(p, s.e.Mul(-c, s.basis[i]))
	}
	return p
}

// BySize returns affine rational points in the order of the length of x.
func BySize(points []ec.Point) []ec.Point {
	return slices.SortedStableFunc(slices.Values(points), func(p, q ec.Point) int { return p.X.Bits() - q.X.Bits() })
}
