package selmer

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/numbers/local"
)

// System is linear equations x rows = target, for the exponents x of a product of candidates.
type System struct {
	*Candidates
	rows   fp.Matrix
	target fp.Vector
}

// Restrict returns the equations of the conditions at the places. A condition with no Image asks nothing.
func (c *Candidates) Restrict(ctx context.Context, places []local.Place, at func(context.Context, local.Place) (Condition, error)) (*System, error) {
	s := &System{Candidates: c, rows: fp.Zero(len(c.Generators), 0)}
	for _, v := range places {
		condition, err := at(ctx, v)
		if err != nil {
			return nil, err
		}
		if condition.Image == nil {
			continue
		}
		rows, err := c.Rows(ctx, condition.Rows)
		if err != nil {
			return nil, err
		}
		if condition.Offset == nil {
			s.Require(rows, nil)
		} else {
			s.Require(rows, condition.Image.Remainder(condition.Offset))
		}
	}
	return s, nil
}

// Require adds the equations x rows = target, where nil stands for 0. They may state a norm, for example.
func (s *System) Require(rows fp.Matrix, target fp.Vector) {
	if target == nil && len(rows) > 0 {
		target = make(fp.Vector, len(rows[0]))
	}
	fp.Beside(s.rows, rows)
	s.target = append(s.target, target...)
}

// Solve returns one solution, or nil if there is none, and a basis of the differences of solutions. If
// every condition is a subgroup, that basis is all the solutions.
func (s *System) Solve() (solution fp.Vector, kernel fp.Matrix) {
	span := s.Algebra.P.Span(s.rows)
	if solution, ok := span.Solve(s.target); ok {
		return solution, span.Relations()
	}
	return nil, span.Relations()
}

// Kernel returns elements whose classes span those that meet the conditions, which must be subgroups.
func (s *System) Kernel(ctx context.Context) ([]Element, error) {
	_, kernel := s.Solve()
	return s.Products(ctx, kernel)
}
