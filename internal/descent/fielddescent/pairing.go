// Package fielddescent has the coverings of the classes of cohom over a number field K, and the Cassels-Tate
// pairings on their Selmer groups. Over Q there are much faster ones, in twodescent, cover and pairing.
package fielddescent

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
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

// Pairer returns the way to pair the classes of a Selmer group.
func Pairer(s *cohom.Selmer) cohom.Pairer {
	return func(ctx context.Context, coordinates fp.Matrix) (fp.Matrix, error) {
		classes, err := s.Elements(ctx, coordinates)
		if err != nil {
			return nil, err
		}
		matrix, err := Between(ctx, s.H, classes, classes)
		if fault.Is(err, fault.Insoluble) {
			err = fault.New(fault.Internal, "one of the Selmer classes %v of %s is obstructed: %v", classes, s.Curve, err)
		}
		return matrix, err
	}
}
