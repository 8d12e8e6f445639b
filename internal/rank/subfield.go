package rank

import (
	"cmp"
	"context"
	"fmt"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// fromSubfields uses a model of E over a subfield F of K, whose points are points of E. If K = F(sqrt d), the rank
// is the sum of the ranks over F of that model and of its twist by d. Over F the same may apply again, and over Q
// every method does.
func fromSubfields(_ context.Context, j *job) error {
	t := task{method: methodSubfield, what: "the search for a model over a subfield", aim: either, turn: subfieldTurn}
	t.run = func(ctx context.Context) error {
		o, err := j.curve().Integers(ctx)
		if err != nil {
			return err
		}
		subfields, err := o.MaximalSubfields(ctx, j.curve().Primes)
		for i := 0; i < len(subfields) && err == nil; i++ {
			err = offerSubfield(ctx, j, subfields[i])
		}
		return err
	}
	j.offer(t)
	return nil
}

func offerSubfield(ctx context.Context, j *job, f nf.Subfield) error {
	below, err := modelOver(ctx, f, j.given)
	if below == nil && err == nil {
		below, err = modelOver(ctx, f, j.curve())
	}
	if below == nil {
		return err
	}
	over := "over " + f.Field.Described()
	if f.Field == nf.Q {
		over = "over Q"
	}
	t := task{method: methodSubfield, what: "descent " + over + " on a model of E", aim: search, turn: subfieldTurn, slow: true}
	models, d := []*ec.Curve{below}, nf.Int(1)
	if f.Tower.Degree() == 2 {
		t.method, t.what, t.aim = methodTwist, t.what+" and its twist", either
		if d, err = radicand(ctx, f, below.Primes); err != nil {
			return err
		}
		twist, err := mordell.Twist(below, d)
		if err != nil {
			return err
		}
		models = append(models, twist)
	}
	t.run = func(ctx context.Context) error {
		var parts []*Result
		var points []ec.Point
		for _, e := range models {
			part, found, err := j.rankBelow(ctx, f, e)
			if err != nil {
				return err
			}
			parts, points = append(parts, part), append(points, found...)
		}
		if len(parts) == 2 && parts[0].Upper != Unknown && parts[1].Upper != Unknown {
			curve, twist := parts[0], parts[1]
			j.floor = max(j.floor, curve.floor+twist.floor)
			j.bound(curve.Upper+twist.Upper, Step{
				Assumes: curve.Assumes.And(twist.Assumes),
				Facts:   []Fact{{factCurveBound, curve.Upper}, {factTwistBound, twist.Upper}},
				Text: fmt.Sprintf("E comes from %s, which has rank <= %d over %s, and its twist %s by %s has rank <= %d",
					curve.Curve, curve.Upper, f.Field, twist.Curve, d, twist.Upper),
			})
		}
		if j.opts.NoSearch {
			return nil
		}
		return j.admit(ctx, j.home(), points, Step{Text: capitalised(t.what)})
	}
	j.offer(t)
	return nil
}

// radicand returns a d in F for which a quadratic extension K is F(sqrt d). If it is rational, it is squarefree.
func radicand(ctx context.Context, f nf.Subfield, known *arith.Primes) (nf.Elem, error) {
	y := f.Tower.Gen()
	d := y.Sub(y.Conj()).Square().Lowest()
	if !d.IsRational() {
		return d, nil
	}
	free, _, err := known.PowerFree(ctx, d.Rat(), 2)
	if err != nil {
		return d, err
	}
	return nf.Big(free), nil
}

// rankBelow returns the rank over F of a curve that becomes E over K, and the images of its points on E.
func (j *job) rankBelow(ctx context.Context, f nf.Subfield, e *ec.Curve) (*Result, []ec.Point, error) {
	small, err := e.NearMinimal(ctx)
	if err != nil {
		return nil, nil, err
	}
	m, ok, err := becomes(ctx, f, small.To, j.curve())
	if !ok {
		return nil, nil, cmp.Or(err, fault.New(fault.Internal, "%s does not become %s", e, j.curve()))
	}
	opts := j.opts
	opts.Points, opts.Enough, opts.Progress, opts.Relations = nil, 0, nil, ""
	r, err := Of(ctx, small.To, opts)
	if err != nil {
		return nil, nil, err
	}
	return r, seq.Map(r.Points, func(p ec.Point) ec.Point { return m.Apply(p.Map(f.Embed)) }), nil
}

// becomes returns an isomorphism over K from a curve over F to a curve over K, and whether there is one.
func becomes(ctx context.Context, f nf.Subfield, below, e *ec.Curve) (ec.Isomorphism, bool, error) {
	above, err := ec.Over(e.Field(), [5]nf.Elem(seq.Map(below.Ainvs(), f.Embed)))
	if err != nil {
		return ec.Isomorphism{}, false, err
	}
	return above.IsomorphismTo(ctx, e)
}

// modelOver returns a curve over F that becomes e over K, or nil if it finds none.
//
// If j lies in F and is not 0 or 1728, then e is the twist by t = c6/c4 of the curve with c4 = c6 = c4^3/c6^2. That
// comes from F exactly when t is a square times an element of F. For an odd degree that element is the norm of t.
// For degree 2 the norm must be a square n^2, and then t (trace t + 2n) = (t + n)^2.
func modelOver(ctx context.Context, f nf.Subfield, e *ec.Curve) (*ec.Curve, error) {
	inF := func(x nf.Elem) bool { return f.Field.Contains(x.Lowest().Field()) }
	c4, c6 := f.InTower(e.C4), f.InTower(e.C6)
	if !inF(c4) || !inF(c6) {
		if c4.IsZero() || c6.IsZero() {
			return nil, nil
		}
		t, both := c6.Div(c4).In(f.Tower), c4.Pow(3).Div(c6.Square())
		if !inF(both) {
			return nil, nil
		}
		twist := t.Norm()
		if f.Tower.Degree() == 2 {
			n, ok, err := f.Field.Root(ctx, twist, 2)
			if !ok {
				return nil, err
			}
			// The trace and 2n cancel only if t lies in F, and then so do c4 and c6.
			twist = t.Trace().Add(n.Times(2))
		}
		c4, c6 = both.Mul(twist.Square()), both.Mul(twist.Pow(3))
	}
	zero := nf.Int(0)
	below, err := ec.Over(f.Field, [5]nf.Elem{zero, zero, zero, c4.Times(-27).Lowest(), c6.Times(-54).Lowest()})
	if err != nil {
		return nil, err
	}
	below.Primes = e.Primes
	if _, ok, err := becomes(ctx, f, below, e); !ok {
		return nil, err
	}
	return below, nil
}
