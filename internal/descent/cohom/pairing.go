package cohom

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
)

// A Pairer returns the Cassels-Tate pairing between the Selmer classes that have the given coordinates.
type Pairer func(ctx context.Context, classes fp.Matrix) (fp.Matrix, error)

var pairingSlot lazy.Slot[fp.Matrix]

// PairingBy returns the pairing on the basis. Every entry is computed, and the matrix is checked to be alternating
// with the torsion in its kernel.
func (s *Selmer) PairingBy(ctx context.Context, pair Pairer) (fp.Matrix, error) {
	return pairingSlot.Get(&s.H.Memo, func() (fp.Matrix, error) {
		matrix, err := pair(ctx, fp.Identity(s.Dim()))
		if err != nil {
			return nil, err
		}
		return matrix, s.CheckPairing(matrix, nil)
	})
}

// KernelBy returns a basis of the kernel of the pairing modulo the torsion. Its size bounds the rank.
//
// The classes of known rational points, by their coordinates, lie in the kernel and save work: only a
// complement of them is paired. Over Q, where one more class costs little, their sum is paired too, as a check.
func (s *Selmer) KernelBy(ctx context.Context, pair Pairer, known fp.Matrix) (fp.Matrix, error) {
	p, span := s.P, s.P.Span(s.Torsion)
	kernel := span.Extend(known)
	free := span.Extend(fp.Identity(s.Dim()))
	n, classes := len(free), free
	if n < 2 { // an alternating pairing on a line is 0
		return append(kernel, free...), nil
	}
	if points := slices.Concat(s.Torsion, kernel); s.H.OverQ() && p.Rank(points) > 0 {
		classes = append(free[:n:n], p.Combine(slices.Repeat([]int{1}, len(points)), points, s.Dim()))
	}
	matrix, err := pair(ctx, classes)
	if err != nil {
		return nil, err
	}
	if !p.IsAlternating(matrix) || p.Rank(matrix[n:]) > 0 {
		return nil, fault.New(fault.Internal, "the pairing %v on the classes %v of %s is not alternating "+
			"with the points of %s in its kernel", matrix, classes, s, s.Curve)
	}
	return append(kernel, p.Mul(p.Kernel(matrix[:n]), free, s.Dim())...), nil
}
