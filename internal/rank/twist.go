package rank

import (
	"cmp"
	"context"
	"fmt"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// byTwist uses that over Q(sqrt d) the rank of a curve that comes from Q is the sum of the ranks over Q of the curve
// and of its twist by d. Every method over Q then applies. It comes after the descents over K that are quick.
func byTwist(ctx context.Context, j *job) error {
	k := j.curve().Field()
	if k.Dim() != 2 || k.Base() != nf.Q {
		return nil
	}
	below, err := modelOverQ(ctx, j.given)
	if below == nil {
		return err
	}
	j.offer(task{method: methodTwist, what: "descent over Q on a model of E and its twist", aim: either, turn: twistTurn, slow: true, run: func(ctx context.Context) error {
		d, _, err := below.Primes.PowerFree(ctx, k.Gen().Sub(k.Gen().Conj()).Square().Rat(), 2)
		if err != nil {
			return err
		}
		twist, err := mordell.Twist(below, nf.Big(d))
		if err != nil {
			return err
		}
		var parts [2]*Result
		var points []ec.Point
		for i, e := range []*ec.Curve{below, twist} {
			if parts[i], err = j.rankOverQ(ctx, e); err != nil {
				return err
			}
			m, ok, err := parts[i].Curve.IsomorphismTo(ctx, j.curve())
			if !ok {
				return cmp.Or(err, fault.New(fault.Internal, "%s does not become %s", e, j.curve()))
			}
			points = append(points, nf.Each(parts[i].Points, m.Apply)...)
		}
		if parts[0].Upper != Unknown && parts[1].Upper != Unknown {
			j.bound(parts[0].Upper+parts[1].Upper, Step{Assumes: parts[0].Assumes.And(parts[1].Assumes),
				Facts: []Fact{{factCurveBound, parts[0].Upper}, {factTwistBound, parts[1].Upper}},
				Text: fmt.Sprintf("E comes from %s, which has rank <= %d over Q, and its twist %s by %s has rank <= %d",
					parts[0].Curve, parts[0].Upper, parts[1].Curve, d, parts[1].Upper)})
		}
		if j.opts.NoSearch {
			return nil
		}
		return j.admit(ctx, j.home(), points, Step{Text: "Descent over Q on a model of E and its twist"})
	}})
	return nil
}

func (j *job) rankOverQ(ctx context.Context, e *ec.Curve) (*Result, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	return Of(ctx, m.To, Options{NoSearch: j.opts.NoSearch, Effort: j.opts.Effort, IsogeniesOnly: j.opts.IsogeniesOnly, Certify: j.opts.Certify})
}

// modelOverQ returns a curve over Q that becomes e over its quadratic field, or nil if it finds none.
//
// If j is rational and not 0 or 1728, then e is the twist by t = c6/c4 of the curve with c4 = c6 = c4^3/c6^2. That comes from
// Q exactly when the norm of t is a square n^2, and then t (trace t + 2n) = (t + n)^2.
func modelOverQ(ctx context.Context, e *ec.Curve) (*ec.Curve, error) {
	c4, c6 := e.C4, e.C6
	if !c4.IsRational() || !c6.IsRational() {
		if c4.IsZero() || c6.IsZero() || !e.J().IsRational() {
			return nil, nil
		}
		t := c6.Div(c4).In(e.Field())
		n, ok, err := nf.Q.Root(ctx, t.Norm(), 2)
		if !ok {
			return nil, err
		}
		// The trace and 2n cancel only if t is rational, and then so are c4 and c6.
		twist, both := t.Trace().Add(n.Times(2)), c4.Pow(3).Div(c6.Square())
		c4, c6 = both.Mul(twist.Square()), both.Mul(twist.Pow(3))
	}
	zero := nf.Int(0)
	below, err := ec.New([5]nf.Elem{zero, zero, zero, c4.Times(-27), c6.Times(-54)})
	if err == nil {
		below.Primes = e.Primes
	}
	return below, err
}
