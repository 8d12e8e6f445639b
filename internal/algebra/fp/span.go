package fp

import "slices"

// Span is the space spanned by a growing list of vectors. It remembers how its echelon basis is made
// from them.
type Span struct {
	p       Field
	rows    Matrix // each has a leading 1, in a column where the later rows are 0
	pivots  []int
	recipes Matrix // rows[i] as a combination of the vectors given
	count   int
	kernel  Matrix
}

// Span returns the span of the rows.
func (p Field) Span(rows Matrix) *Span {
	s := &Span{p: p}
	for _, row := range rows {
		s.Add(row)
	}
	return s
}

// Dim returns the dimension.
func (s *Span) Dim() int { return len(s.rows) }

// divide writes v as rest plus a combination of the vectors given, with rest 0 in each pivot column.
func (s *Span) divide(v Vector) (combination, rest Vector) {
	combination, rest = make(Vector, s.count, s.count+1), slices.Clone(v)
	for i, row := range s.rows {
		if c := rest[s.pivots[i]]; c != 0 {
			s.p.AddTo(rest, -c, row)
			s.p.AddTo(combination, c, s.recipes[i])
		}
	}
	return combination, rest
}

// Add appends v to the list and reports whether the space grew.
func (s *Span) Add(v Vector) bool {
	combination, rest := s.divide(v)
	recipe := append(s.p.Scale(-1, combination), 1)
	s.count++
	pivot := leading(rest)
	if pivot < 0 {
		s.kernel = append(s.kernel, recipe)
		return false
	}
	inverse := s.p.Inv(rest[pivot])
	s.rows = append(s.rows, s.p.Scale(inverse, rest))
	s.recipes = append(s.recipes, s.p.Scale(inverse, recipe))
	s.pivots = append(s.pivots, pivot)
	return true
}

// Solve writes v as a combination of the vectors given, if it lies in their span.
func (s *Span) Solve(v Vector) (Vector, bool) {
	combination, rest := s.divide(v)
	return combination, IsZero(rest)
}

// SolveAll is Solve for rows that are known to lie in the span.
func (s *Span) SolveAll(rows Matrix) Matrix {
	combinations := make(Matrix, len(rows))
	for i, row := range rows {
		combinations[i], _ = s.divide(row)
	}
	return combinations
}

// Extend adds rows, and returns those that were independent of the span before them.
func (s *Span) Extend(rows Matrix) Matrix {
	return slices.DeleteFunc(slices.Clone(rows), func(v Vector) bool { return !s.Add(v) })
}

// Contains reports whether v lies in the space.
func (s *Span) Contains(v Vector) bool { return IsZero(s.Remainder(v)) }

// Remainder returns v modulo the space: a linear map whose kernel is the space.
func (s *Span) Remainder(v Vector) Vector {
	_, rest := s.divide(v)
	return rest
}

// Relations returns a basis of the combinations of the vectors given that vanish. Each ends in a 1,
// at a vector that depends on earlier ones, and involves no other such vector.
func (s *Span) Relations() Matrix {
	relations := Zero(len(s.kernel), s.count)
	for i, recipe := range s.kernel {
		copy(relations[i], recipe)
	}
	return relations
}

// Basis returns the reduced echelon basis.
func (s *Span) Basis() Matrix {
	basis := make(Matrix, len(s.rows))
	for i := len(basis) - 1; i >= 0; i-- {
		basis[i] = slices.Clone(s.rows[i])
		for j := i + 1; j < len(basis); j++ {
			s.p.AddTo(basis[i], -basis[i][s.pivots[j]], basis[j])
		}
	}
	slices.SortFunc(basis, func(v, w Vector) int { return leading(v) - leading(w) })
	return basis
}

// Rank returns the rank of m.
func (p Field) Rank(m Matrix) int { return p.Span(m).Dim() }

// Kernel returns a basis of the row vectors v with v*m = 0.
func (p Field) Kernel(m Matrix) Matrix { return p.Span(m).Relations() }
