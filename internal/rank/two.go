package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/curve/ec"
	"desc/internal/descent/twodescent"
)

// twoDescent offers a 2-descent on E, and then on the curves that 2-isogenies reach, as their Sha may be
// smaller. Where a gap is left, the quartics are searched with rising effort.
func twoDescent(_ context.Context, j *job) error {
	if j.opts.IsogeniesOnly {
		return nil
	}
	j.offer(task{method: "2-descent", what: "2-descent on E", aim: either, cost: leastTwoCost, run: func(ctx context.Context) error {
		return planTwoDescent(ctx, j)
	}})
	return nil
}

const leastTwoCost = 0.01

func planTwoDescent(ctx context.Context, j *job) (err error) {
	cost := twodescent.Cost{Seconds: leastTwoCost}
	// Below 20 digits, the prediction would take a good part of the time of the descent.
	if j.curve().Disc.Bits() > 66 {
		if cost, err = twodescent.Predict(ctx, j.curve()); err != nil {
			return err
		}
	}
	offerTwoDescent(j, j.home(), cost, either)
	j.offer(task{method: "2-descent", what: "the search for isogenies", aim: either, cost: 5 * leastTwoCost, run: func(ctx context.Context) error {
		class, err := j.curve().Class(ctx, searchDegrees...)
		if err != nil {
			return err
		}
		for _, member := range class[1:] {
			// An isogeny of odd degree keeps the Selmer group, and changes only the size of the points.
			purpose := either
			for _, f := range member.Path {
				if f.Degree > 2 {
					purpose = search
				}
			}
			if purpose == either || cost.Seconds < oddSearchAllowance {
				offerTwoDescent(j, member, cost, purpose)
			}
		}
		return nil
	}})
	return nil
}

func offerTwoDescent(j *job, on ec.Member, cost twodescent.Cost, purpose aim) {
	t := task{method: "2-descent", curve: on.Curve, aim: purpose, cost: cost.Seconds + quarticCost(on.Curve),
		what: "2-descent on " + j.name(on.Curve)}
	t.why = fmt.Sprintf("a discriminant of %d digits", digits(on.Curve.Disc.Num()))
	if cost.Digits > 0 {
		t.why = fieldSize(3, cost.Digits)
	}
	t.run = func(ctx context.Context) error {
		d, err := prepareTwoDescent(ctx, j, on.Curve, purpose != search)
		if err != nil {
			return err
		}
		known, err := j.pointsOn(ctx, on)
		if err != nil {
			return err
		}
		r, err := d.Run(ctx, 0, known)
		if err != nil {
			return err
		}
		if purpose != search {
			text := fmt.Sprintf("The 2-Selmer group of %s has dimension %d%s", j.name(on.Curve), r.Selmer, torsionClause(d.Torsion))
			if r.Pairing > 0 {
				text += fmt.Sprintf(", and the Cassels-Tate pairing on it has rank %d", r.Pairing)
			}
			j.bound(r.Upper, Step{Method: t.method, Curve: on.Curve, Assumes: d.Assumes, final: true, Text: text,
				Facts: []Fact{{"selmer", r.Selmer}, {"pairing", r.Pairing}}})
			j.groups = append(j.groups, torsionGroup(j, on.Curve, 2, r.Selmer-d.Torsion, r.Pairing, d.Assumes))
		}
		if len(r.Points) > len(j.points) {
			err = j.admit(ctx, on, r.Points, quarticStep(j, on, 0))
		}
		offerQuartics(j, on, d, 1)
		return err
	}
	j.offer(t)
}

func prepareTwoDescent(ctx context.Context, j *job, e *ec.Curve, forBound bool) (*twodescent.Descent, error) {
	d, err := twodescent.Of(ctx, e)
	if err != nil || d.Assumes.Proved() || !forBound {
		return d, err
	}
	cost, err := twodescent.Predict(ctx, e)
	if err != nil || !j.mayCertify(cost.Digits) {
		return d, err
	}
	return d.Certified(ctx)
}

// quarticCost predicts the time that libpari takes to make and pair the coverings.
func quarticCost(e *ec.Curve) float64 { return math.Pow(float64(e.Disc.Bits())/600, 3) }

func quarticStep(j *job, on ec.Member, effort int) Step {
	return Step{Method: "2-coverings", Text: "A search on the 2-coverings of " + j.name(on.Curve), Facts: []Fact{{"depth", effort}}}
}

func offerQuartics(j *job, on ec.Member, d *twodescent.Descent, depth int) {
	cost := (0.002 + 0.05*quarticCost(on.Curve)) * float64(min(j.gap(), 10)) * math.Pow(float64(depth+1), 3)
	what := fmt.Sprintf("a search to depth %d on the 2-coverings of %s", depth, j.name(on.Curve))
	j.offer(task{method: "2-coverings", curve: on.Curve, aim: search, cost: cost, what: what, run: func(ctx context.Context) error {
		known, err := j.pointsOn(ctx, on)
		if err != nil {
			return err
		}
		r, err := d.Run(ctx, depth, known)
		if err != nil {
			return err
		}
		offerQuartics(j, on, d, 2*depth)
		return j.admit(ctx, on, r.Points, quarticStep(j, on, depth))
	}})
}
