package relations

import (
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Search drives a sieve until its relations give all the classes modulo p-th powers whose valuations outside a set S
// are multiples of p. The columns are the ideals of a base that generates the class group, and then characters.
//
// The dimension of those classes is a known number, from the units and S, plus that of Cl_S/p. The ideals outside S
// at which no row starts bound the last term above. The rows that start at a character are independent classes,
// and bound the sum below. The search ends when the two meet.
type Search[T any] struct {
	*Echelon
	Kept    []T // the relations whose rows were independent
	Missing int // the ideals outside S at which no row starts

	inS     []bool
	known   int
	classes []int // the characters at which a row starts
}

// NewSearch takes, for each ideal of the base, whether it lies in S. The columns of those must stay 0.
func NewSearch[T any](p fp.Field, inS []bool, characters, known int) *Search[T] {
	s := &Search[T]{Echelon: NewEchelon(p, len(inS)+characters), inS: inS, known: known}
	for _, in := range inS {
		if !in {
			s.Missing++
		}
	}
	return s
}

// Take reduces the row of a relation, and keeps it if anything is left.
func (s *Search[T]) Take(relation T, row Row) {
	first, kept := s.Add(row)
	if !kept {
		return
	}
	s.Kept = append(s.Kept, relation)
	if first >= len(s.inS) {
		s.classes = append(s.classes, first)
	} else {
		s.Missing--
	}
}

// Complete asks for relations until the two bounds meet. The function relate takes some that hold an ideal, by its
// position in the base. The positions go on for the given number of ideals of S that are too large for the base.
// If the search does not end, the error is of kind Undecided.
//
// The ideals at which no row starts need a relation, and so may those of S. A few others add variety.
func (s *Search[T]) Complete(large int, relate func(ideal int) error) error {
	const maxRounds, spares = 40, 8
	base := len(s.inS)
	surplus := func() int { return len(s.classes) - s.known - s.Missing }
	for round := 0; surplus() < 0; round++ {
		if round == maxRounds {
			return fault.New(fault.Undecided, "a sieve found too few relations between %d ideals", base)
		}
		for i := 0; i < base+large && surplus() < 0; i++ {
			spare := round > 0 && (i+round)%(base/spares+1) == 0
			if i < base && s.Starts(i) && !spare {
				continue
			}
			if err := relate(i); err != nil {
				return err
			}
		}
	}
	if surplus() > 0 {
		return fault.New(fault.Internal, "a sieve found %d more classes than the class group allows", surplus())
	}
	return nil
}

// Classes returns a basis of the classes, by their exponents on the relations that were kept.
func (s *Search[T]) Classes() fp.Matrix { return seq.Map(s.classes, s.Combination) }
