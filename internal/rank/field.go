package rank

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/fielddescent"
	"desc/internal/descent/selmer"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
)

// beginOverField is begin for a curve over a number field K. Its models are nearly minimal, which needs no class group.
func (j *job) beginOverField(ctx context.Context) error {
	model, err := j.given.NearMinimal(ctx)
	if err != nil {
		return err
	}
	j.model, j.curves = model, []*ec.Curve{model.To}
	if err := j.admitGiven(ctx); err != nil {
		return err
	}
	offerFieldSearch(j, firstFieldPairs)
	size := digits(j.curve().Disc.In(j.curve().Field()).AbsoluteNorm().Num())
	j.offerRoutes(size)
	return nil
}

// A search over K starts with this many pairs (x, z), and each round takes fieldGrowth times as many.
const firstFieldPairs, fieldGrowth = 3e5, 20

// offerFieldSearch looks for points of E itself, whose x is a quotient of small integers. A covering shows the same
// points sooner, so this waits for the descents that are quick, and stops once one has given coverings.
func offerFieldSearch(j *job, pairs float64) {
	j.offer(task{method: methodSearch, what: "a search on E", aim: search, turn: fieldSearchTurn, cost: fieldquartic.Seconds(pairs),
		useful: func() bool {
			return len(j.twoCoverings.groups)+len(j.isogenyCoverings.groups) == 0 && pairs <= fieldquartic.MaxPairs
		},
		run: func(ctx context.Context) error {
			e := j.curve()
			q, err := fieldquartic.Weierstrass(ctx, e)
			if err != nil {
				return err
			}
			found, err := q.Search(ctx, pairs, false)
			if err != nil {
				return err
			}
			offerFieldSearch(j, fieldGrowth*pairs)
			points, err := imagesOf(ctx, q, found)
			if err != nil {
				return err
			}
			return j.admit(ctx, j.home(), points, Step{Text: "A search on E", Facts: []Fact{{factHeight, int(math.Sqrt(pairs))}}})
		}})
}

func imagesOf(ctx context.Context, q *fieldquartic.Quartic, found []model.Point) (points []ec.Point, err error) {
	points = make([]ec.Point, len(found))
	for i := 0; i < len(found) && err == nil; i++ {
		points[i], err = q.Image(ctx, found[i])
	}
	return points, err
}

// fieldCoverings returns the search on the quartics of a group over K. It goes through balls that grow, and
// each starts afresh, so it takes only the largest that ends between the two moments.
func fieldCoverings(g *group, s *fielddescent.Selmer) *classSearch {
	const growth = 4
	moment := func(pairs float64) float64 {
		return fieldquartic.Seconds(pairs) - fieldquartic.Seconds(firstFieldPairs/growth)
	}
	var classes lazy.Map[string, fielddescent.Class] // each keeps its covering
	search := func(ctx context.Context, coordinates fp.Vector, from, to float64) ([]ec.Point, error) {
		pairs := float64(firstFieldPairs)
		for from > 0 && moment(growth*pairs) <= to && pairs < fieldquartic.MaxPairs {
			pairs *= growth
		}
		if moment(pairs) <= from {
			return nil, nil
		}
		c, err := classes.Get(fmt.Sprint(coordinates), func() (fielddescent.Class, error) { return s.Element(ctx, coordinates) })
		if err != nil {
			return nil, err
		}
		q, err := c.Quartic(ctx)
		if err != nil {
			return nil, err
		}
		found, err := q.Search(ctx, pairs, true)
		if err != nil {
			return nil, err
		}
		return imagesOf(ctx, q, found)
	}
	seconds := s.H.QuarticSeconds() / 2
	if s.H.Isogeny == nil {
		seconds += conicCost(s.H) / 2
	}
	return &classSearch{group: g, seconds: seconds, search: search}
}

// fieldClassGroupCost is selmer.ClassGroupSeconds for any degree. Each degree beyond 3 takes three quarters of a digit from
// the discriminant, because the norms that must be smooth are its square root times about e^-degree.
func fieldClassGroupCost(degree, digits int) float64 {
	return selmer.ClassGroupSeconds(3, max(1, digits-3*(degree-3)/4)) + 1e-6*math.Pow(float64(degree), 4)
}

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
	return Of(ctx, m.To, Options{NoSearch: j.opts.NoSearch, Effort: j.opts.Effort, IsogeniesOnly: j.opts.IsogeniesOnly})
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
