package fourpairing

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/descent/fourdescent"
	"desc/internal/descent/twodescent"
)

// Matrix returns the pairing between classes in the kernel of the pairing on the 2-Selmer group, given by their
// coordinates: that of any 4-covering above the one with the other. It is checked to be alternating, and to
// vanish on the torsion and on the given classes of rational points.
func Matrix(ctx context.Context, s *twodescent.Selmer, classes, known fp.Matrix) (fp.Matrix, error) {
	columns, err := s.Elements(ctx, slices.Concat(classes, s.Torsion, known))
	if err != nil {
		return nil, err
	}
	rows, err := parallel.Map(ctx, classes, func(ctx context.Context, coordinates fp.Vector) (fp.Vector, error) {
		q, err := s.Covering(ctx, coordinates)
		if err != nil {
			return nil, err
		}
		fibre, err := fourdescent.ProbablyAbove(ctx, q, nil)
		if err != nil || fibre.Count == 0 {
			return nil, cmp.Or(err, fault.New(fault.Internal, "no 4-covering lies above %s, which is in the kernel of the pairing", q))
		}
		c, err := fibre.Covering(ctx, 0)
		if err != nil {
			return nil, err
		}
		return Row(ctx, c, s.H, columns)
	})
	if err != nil {
		return nil, err
	}
	n := len(classes)
	matrix := seq.Map(rows, func(row fp.Vector) fp.Vector { return row[:n] })
	if !F2.IsAlternating(matrix) || slices.ContainsFunc(rows, func(row fp.Vector) bool { return !fp.IsZero(row[n:]) }) {
		return nil, fault.New(fault.Internal, "the pairing %v with the 4-Selmer group of %s is not alternating with the points in its kernel", rows, s.Curve)
	}
	return matrix, nil
}
