package mordell

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// firstPatience reductions in a row hide a point from the sieve with a chance of about l^-firstPatience.
const firstPatience = 6

// character is a homomorphism from E(Q) to F_l, through a reduction whose order l divides exactly once.
type character struct {
	reduction
	cofactor int             // the order over l
	logs     map[residue]int // of the points of order dividing l
}

func (c character) at(p ec.Point) int { return c.logs[c.Mul(c.cofactor, c.reduce(p))] }

// newCharacter returns the character of a reduction, unless there is none or it is 0 on all the points.
func newCharacter(r reduction, l int, points []ec.Point) (character, bool) {
	if r.order%l != 0 || r.order%(l*l) == 0 {
		return character{}, false
	}
	c := character{r, r.order / l, map[residue]int{}}
	for _, p := range points {
		if generator := r.Mul(c.cofactor, r.reduce(p)); generator != (residue{}) {
			for k, multiple := 1, generator; k < l; k, multiple = k+1, r.Add(multiple, generator) {
				c.logs[multiple] = k
			}
			return c, true
		}
	}
	return c, false
}

// halved returns an affine point in the coordinates that reductions take.
func halved(e *ec.Curve, p ec.Point) ec.Point { return ec.Point{X: p.X, Y: e.Ordinate(p).Over(2)} }

// separate looks for more characters until they show the basis to be independent, and reports whether they do.
func (s *Span) separate(ctx context.Context) (bool, error) {
	points := seq.Map(s.basis, func(p ec.Point) ec.Point { return halved(s.e, p) })
	values := s.l.Span(seq.Map(s.characters, func(c character) fp.Vector { return seq.Map(points, c.at) }))
	// About one reduction in l has a character.
	idle := 0
	for i := 0; values.Dim() < len(points) && idle < firstPatience*int(s.l); i++ {
		block, err := reductions(ctx, s.e, i)
		if err != nil {
			return false, err
		}
		for _, r := range block {
			if int(r.q) <= s.lastPrime || values.Dim() == len(points) {
				continue
			}
			idle++
			if c, ok := newCharacter(r, int(s.l), points); ok && values.Add(seq.Map(points, c.at)) {
				s.characters, s.lastPrime, idle = append(s.characters, c), int(r.q), 0
			}
		}
	}
	s.images = s.l.Span(seq.Map(points, s.image))
	if s.screen.q == 0 {
		var err error
		if s.screen, err = largeReduction(ctx, s.e); err != nil {
			return false, err
		}
	}
	s.screened = seq.Map(points, s.screen.reduce)
	return values.Dim() == len(points), nil
}

func (s *Span) image(p ec.Point) fp.Vector {
	return seq.Map(s.characters, func(c character) int { return c.at(p) })
}

// guess returns the only coefficients below l/2 in size that p can have on the basis. It returns nil if
// the characters or a reduction at a large prime refute them.
func (s *Span) guess(ctx context.Context, p ec.Point) ([]int, error) {
	if len(s.basis) == 0 {
		return nil, nil
	}
	if s.images == nil {
		if _, err := s.separate(ctx); err != nil {
			return nil, err
		}
	}
	p = halved(s.e, p)
	residues, ok := s.images.Solve(s.image(p))
	if !ok {
		return nil, nil
	}
	coefficients, rest := seq.Map(residues, s.l.Centre), s.screen.reduce(p)
	for i, c := range coefficients {
		rest = s.screen.Add(rest, s.screen.Mul(-c, s.screened[i]))
	}
	if s.screen.Mul(len(s.torsion.Points), rest) != (residue{}) {
		return nil, nil
	}
	return coefficients, nil
}
