package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/twodescent"
)

const leastTwoCost = 0.01

// twoDescent offers a 2-descent on E, and then on the curves that 2-isogenies reach, as their Sha may be
// smaller. Where a gap is left, their quartics are searched.
func twoDescent(_ context.Context, j *job) error {
	if j.opts.IsogeniesOnly {
		return nil
	}
	j.offer(task{method: "2-descent", what: "2-descent on E", aim: either, cost: leastTwoCost, run: func(ctx context.Context) error {
		h, err := twodescent.CohomologyOf(ctx, j.curve())
		if err != nil {
			return err
		}
		offerTwoSelmer(j, j.home(), h, either)
		j.offer(task{method: "2-descent", what: "the search for isogenies", aim: either, cost: 5 * leastTwoCost, run: func(ctx context.Context) error {
			return offerIsogenousTwoSelmer(ctx, j, h)
		}})
		return nil
	}})
	return nil
}

func offerIsogenousTwoSelmer(ctx context.Context, j *job, h *twodescent.Cohomology) error {
	class, err := j.curve().Class(ctx, searchDegrees...)
	if err != nil {
		return err
	}
	for _, member := range class[1:] {
		// An isogeny of odd degree keeps the Selmer group, and changes only the size of the points.
		if !slices.ContainsFunc(member.Path, func(f *ec.Isogeny) bool { return f.Degree > 2 }) {
			offerTwoSelmer(j, member, h, either)
		} else if h.SelmerSeconds() < hopefulAllowance {
			offerTwoSelmer(j, member, h, search)
		}
	}
	return nil
}

// offerTwoSelmer offers the 2-Selmer group of a member. It costs what that of E does, whose cohomology is h.
func offerTwoSelmer(j *job, on ec.Member, h *twodescent.Cohomology, purpose aim) {
	t := task{method: "2-descent", curve: on.Curve, aim: purpose, cost: leastTwoCost + h.SelmerSeconds(),
		what: "2-descent on " + j.name(on.Curve), why: fmt.Sprintf("a discriminant of %d digits", digits(on.Curve.Disc.Num()))}
	if h.Digits() > 0 {
		t.why = fieldSize(3, h.Digits())
	}
	t.run = func(ctx context.Context) error {
		s, err := twodescent.Of(ctx, on.Curve)
		if err == nil && purpose != search && j.mayCertify(h.Digits()) {
			s, err = s.Certified(ctx)
		}
		if err != nil {
			return err
		}
		pairing := t
		pairing.what, pairing.cost = "the Cassels-Tate pairing on the 2-Selmer group of "+j.name(on.Curve), s.H.PairingSeconds(s.FreeDim()-len(j.points))
		pairing.why = fmt.Sprintf("a group of dimension %d", s.Dim())
		pairing.run = func(ctx context.Context) error { return pairTwoSelmer(ctx, j, on, s, purpose) }
		// A quick pairing belongs to the same step.
		if pairing.cost <= max(t.cost, searchAllowance) {
			return pairing.run(ctx)
		}
		if purpose != search {
			boundByTwoSelmer(j, s, 0, false)
		}
		j.offer(pairing)
		return nil
	}
	j.offer(t)
}

func pairTwoSelmer(ctx context.Context, j *job, on ec.Member, s *twodescent.Selmer, purpose aim) error {
	known, err := twoClasses(ctx, j, on, s)
	if err != nil {
		return err
	}
	kernel, err := s.Kernel(ctx, known)
	if err != nil {
		return err
	}
	if purpose != search {
		paired := s.FreeDim() - len(kernel)
		boundByTwoSelmer(j, s, paired, true)
		j.groups = append(j.groups, torsionGroup(j, on.Curve, 2, s.FreeDim(), paired, s.Assumes))
		offerFourPairing(j, on, s, kernel)
		j.checks = append(j.checks, func(ctx context.Context) error {
			images, err := twoClasses(ctx, j, on, s)
			if err == nil && s.P.Rank(slices.Concat(s.Torsion, kernel, images)) != s.H.Torsion()+len(kernel) {
				err = fault.New(fault.Internal, "the classes %v of points of %s are not in the kernel %v of the pairing on %s", images, on.Curve, kernel, s)
			}
			return err
		})
	}
	offerQuartics(j, on, s, kernel)
	return nil
}

// twoClasses returns the coordinates of the known points in the 2-Selmer group of a member.
func twoClasses(ctx context.Context, j *job, on ec.Member, s *twodescent.Selmer) (fp.Matrix, error) {
	points, err := j.pointsOn(ctx, on)
	if err != nil || len(points) == 0 {
		return nil, err
	}
	return s.Images(ctx, points)
}

func boundByTwoSelmer(j *job, s *twodescent.Selmer, paired int, final bool) {
	step := Step{Assumes: s.Assumes, final: final, Facts: []Fact{{"selmer", s.Dim()}},
		Text: fmt.Sprintf("The 2-Selmer group of %s has dimension %d%s", j.name(s.Curve), s.Dim(), torsionClause(s.H.Torsion()))}
	if final {
		step.Facts = append(step.Facts, Fact{"pairing", paired})
	}
	if paired > 0 {
		step.Text += fmt.Sprintf(", and the Cassels-Tate pairing on it has rank %d", paired)
	}
	j.bound(s.FreeDim()-paired, step)
}
