// Package fielddescent has the coverings of the classes of cohom over a number field K, and the Cassels-Tate
// pairings on their Selmer groups. Over Q there are much faster ones, in twodescent, cover and pairing.
package fielddescent

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/descent/cohom"
)

// group adds the methods of this package to a cohomology group.
type group struct{ *cohom.Group }

// Between returns the pairing between two lists of Selmer classes of a group.
func Between(ctx context.Context, h *cohom.Group, rows, columns []cohom.Class) (fp.Matrix, error) {
	switch {
	case len(rows) == 0 || len(columns) == 0:
		return fp.Zero(len(rows), len(columns)), nil
	case h.Isogeny == nil:
		return group{h}.pairByQuartics(ctx, rows, columns)
	case h.P == 2:
		return group{h}.pairByTangents(ctx, rows, columns)
	}
	return group{h}.pairByPushouts(ctx, rows, columns)
}

// pair returns the pairing on the classes with the given coordinates. Every entry is computed, and the matrix is
// checked to be alternating.
func pair(ctx context.Context, s *cohom.Selmer, coordinates fp.Matrix) (fp.Matrix, error) {
	classes, err := s.Elements(ctx, coordinates)
	if err != nil {
		return nil, err
	}
	matrix, err := Between(ctx, s.H, classes, classes)
	if fault.Is(err, fault.Insoluble) || err == nil && !s.P.IsAlternating(matrix) {
		return nil, fault.New(fault.Internal, "the pairing %v on %v is not alternating, for %s (%v)",
			matrix, classes, s.Curve, err)
	}
	return matrix, err
}

var pairingSlot lazy.Slot[fp.Matrix]

// Pairing returns the pairing on the basis, and also checks that the torsion lies in its kernel.
func Pairing(ctx context.Context, s *cohom.Selmer) (fp.Matrix, error) {
	return pairingSlot.Get(&s.H.Memo, func() (fp.Matrix, error) {
		matrix, err := pair(ctx, s, fp.Identity(s.Dim()))
		if err != nil {
			return nil, err
		}
		return matrix, s.CheckPairing(matrix, nil)
	})
}

// Kernel spans the kernel of the pairing modulo the torsion. The classes of known points lie in it, so only a
// complement of them is paired.
func Kernel(ctx context.Context, s *cohom.Selmer, known fp.Matrix) (fp.Matrix, error) {
	rest := s.P.Span(slices.Concat(s.Torsion, known)).Extend(fp.Identity(s.Dim()))
	if len(rest) < 2 { // an alternating pairing on a line is 0
		return slices.Concat(known, rest), nil
	}
	matrix, err := pair(ctx, s, rest)
	if err != nil {
		return nil, err
	}
	return slices.Concat(known, s.P.Mul(s.P.Kernel(matrix), rest, s.Dim())), nil
}
