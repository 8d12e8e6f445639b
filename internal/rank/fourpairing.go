package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/descent/fourpairing"
	"desc/internal/descent/selmer"
	"desc/internal/descent/twodescent"
)

// offerFourPairing offers the pairing of the 4-Selmer group of a member with the kernel of the pairing on its
// 2-Selmer group, which a descent has found. It shows the elements of order 4 in Sha.
func offerFourPairing(j *job, d *descent, s *twodescent.Selmer) {
	g, left := d.groups[0], d.bound()
	seconds, size := fourpairing.Seconds(s.H)
	t := task{method: methodFourPairing, curve: s.Curve, aim: bounding, cost: seconds * float64(max(2, left-len(j.points))),
		what: "the Cassels-Tate pairing with the 4-Selmer group of " + j.name(s.Curve),
		why:  fmt.Sprintf("a discriminant of %d digits", selmer.Digits(s.Curve.Disc.Num()))}
	if size > 0 {
		t.why, t.longShot = fieldSize(8, size), j.paired
	}
	t.run = func(ctx context.Context) error {
		known, err := g.known(ctx, j)
		if err != nil {
			return err
		}
		classes := g.p.Span(slices.Concat(g.torsion, known)).Extend(g.kernel)
		matrix, err := fourpairing.Matrix(ctx, s, classes, known)
		if err != nil {
			return err
		}
		// What is left is the image of the 8-Selmer group.
		g.cut(slices.Concat(known, g.p.Mul(g.p.Kernel(matrix), classes, g.dim)))
		paired := g.p.Rank(matrix)
		g.fours = paired
		j.bound(left-paired, Step{Assumes: d.assumes, final: true, after: d.proof,
			Facts: []Fact{{factKernel, left}, {factPairing, paired}},
			Text: fmt.Sprintf("The Cassels-Tate pairing with the 4-Selmer group of %s has rank %d on the %d dimensions that are left",
				j.name(s.Curve), paired, left)})
		if paired > 0 {
			j.groups = append(j.groups, orderFourGroup(j, s, g.drop, paired))
		}
		return nil
	}
	j.offer(t)
}

// orderFourGroup describes Sha[2^oo] from the ranks of the two pairings, which count its factors Z/2 and Z/4.
func orderFourGroup(j *job, s *twodescent.Selmer, twos, fours int) shaGroup {
	factors := product(slices.Concat(slices.Repeat([]int{2}, twos), slices.Repeat([]int{4}, fours)))
	return shaGroup{p: 2, curve: s.Curve, total: s.FreeDim(), assumes: s.Assumes, describe: func(_, high int) string {
		if high == twos+fours {
			return fmt.Sprintf("Sha(%s)[2^oo] = %s", j.name(s.Curve), factors)
		}
		return fmt.Sprintf("Sha(%s) contains %s", j.name(s.Curve), factors)
	}}
}
