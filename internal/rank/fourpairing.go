package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/fourpairing"
	"desc/internal/descent/twodescent"
)

// offerFourPairing offers the pairing of the 4-Selmer group of a member with the kernel of the pairing on its
// 2-Selmer group. It shows the elements of order 4 in Sha. The steps before it give that kernel.
func offerFourPairing(j *job, on ec.Member, s *twodescent.Selmer, kernel fp.Matrix) {
	seconds, size := fourpairing.Seconds(s.H)
	t := task{method: "4-Selmer pairing", curve: on.Curve, aim: descent, cost: seconds * float64(max(2, len(kernel)-len(j.points))),
		what: "the Cassels-Tate pairing with the 4-Selmer group of " + j.name(on.Curve),
		why:  fmt.Sprintf("a discriminant of %d digits", digits(on.Curve.Disc.Num()))}
	if size > 0 {
		t.why, t.longShot = fieldSize(8, size), j.paired
	}
	before := len(j.steps) - 1
	t.run = func(ctx context.Context) error {
		known, err := twoClasses(ctx, j, on, s)
		if err != nil {
			return err
		}
		span := s.P.Span(slices.Concat(s.Torsion, known))
		classes := slices.DeleteFunc(slices.Clone(kernel), func(v fp.Vector) bool { return !span.Add(v) })
		matrix, err := fourpairing.Matrix(ctx, s, classes, known)
		if err != nil {
			return err
		}
		paired := s.P.Rank(matrix)
		j.bound(len(kernel)-paired, Step{Assumes: s.Assumes, final: true, after: []int{before}, Facts: []Fact{{"kernel", len(kernel)}, {"pairing", paired}},
			Text: fmt.Sprintf("The Cassels-Tate pairing with the 4-Selmer group of %s has rank %d on the %d dimensions that are left", j.name(on.Curve), paired, len(kernel))})
		if paired > 0 {
			j.groups = append(j.groups, orderFourGroup(j, s, s.FreeDim()-len(kernel), paired))
		}
		// What is left is the image of the 8-Selmer group, which must hold the points that are found later.
		left := slices.Concat(s.Torsion, known, s.P.Mul(s.P.Kernel(matrix), classes, s.Dim()))
		j.checks = append(j.checks, func(ctx context.Context) error {
			images, err := twoClasses(ctx, j, on, s)
			if err == nil && s.P.Rank(slices.Concat(left, images)) != s.P.Rank(left) {
				err = fault.New(fault.Internal, "the classes %v of points of %s are not in the kernel of the pairing with its 4-Selmer group", images, on.Curve)
			}
			return err
		})
		return nil
	}
	j.offer(t)
}

// orderFourGroup describes Sha[2^oo] from the ranks of the two pairings, which count its factors Z/2 and Z/4.
func orderFourGroup(j *job, s *twodescent.Selmer, twos, fours int) shaGroup {
	factors := elementary(4, fours)
	if twos > 0 {
		factors = elementary(2, twos) + " x " + factors
	}
	return shaGroup{p: 2, curve: s.Curve, total: s.FreeDim(), assumes: s.Assumes, describe: func(_, high int) string {
		if high == twos+fours {
			return fmt.Sprintf("Sha(%s)[2^oo] = %s", j.name(s.Curve), factors)
		}
		return fmt.Sprintf("Sha(%s) contains %s", j.name(s.Curve), factors)
	}}
}
