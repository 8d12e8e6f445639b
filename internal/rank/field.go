package rank

import (
	"context"
	"fmt"
	"math"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/fielddescent"
	"desc/internal/descent/selmer"
	"desc/internal/model"
	"desc/internal/model/coversearch"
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
	size := selmer.Digits(j.curve().Disc.In(j.curve().Field()).AbsoluteNorm().Num())
	j.offerRoutes(size)
	return nil
}

// A search over K starts with this many pairs (x, z), and each round takes fieldGrowth times as many.
const firstFieldPairs, fieldGrowth = 3e5, 20

// offerFieldSearch looks for points of E itself, whose x is a quotient of small integers. A covering shows the same
// points sooner, so this waits for the descents that are quick, and stops once one has given coverings.
func offerFieldSearch(j *job, pairs float64) {
	j.offer(task{method: methodSearch, what: "a search on E", aim: search, turn: fieldSearchTurn, cost: fieldquartic.WeierstrassSeconds(pairs),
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

func imagesOf(ctx context.Context, q *fieldquartic.Quartic, found []model.Point) ([]ec.Point, error) {
	return seq.Try(found, func(f model.Point) (ec.Point, error) { return q.Image(ctx, f) })
}

// offerFieldCoverings offers a search on the quartics of a group over K. It goes through balls that grow, and
// each starts afresh, so it takes only the largest that ends between the two moments.
func offerFieldCoverings(j *job, g *group, s *cohom.Selmer) {
	if s.P != 2 {
		return
	}
	const growth = 4
	moment := func(pairs float64) float64 {
		return fieldquartic.Seconds(pairs) - fieldquartic.Seconds(firstFieldPairs/growth)
	}
	var classes lazy.Map[string, cohom.Class] // each keeps its covering
	search := func(ctx context.Context, coordinates fp.Vector, from, to float64) ([]ec.Point, error) {
		pairs := float64(firstFieldPairs)
		for from > 0 && moment(growth*pairs) <= to && pairs < fieldquartic.MaxPairs {
			pairs *= growth
		}
		if moment(pairs) <= from {
			return nil, nil
		}
		c, err := classes.Get(fmt.Sprint(coordinates), func() (cohom.Class, error) { return s.Element(ctx, coordinates) })
		if err != nil {
			return nil, err
		}
		q, err := fielddescent.Quartic(ctx, c)
		if err != nil {
			return nil, err
		}
		found, err := q.Search(ctx, pairs, true)
		if err != nil {
			return nil, err
		}
		return imagesOf(ctx, q, found)
	}
	coverings := &classSearch{group: g, seconds: fielddescent.QuarticSeconds(s.H), search: search}
	if g.isogeny == nil {
		j.huntTwoCoverings(coversearch.FirstSeconds(coverings.seconds), coverings)
	} else {
		j.huntIsogenyCoverings(coverings)
	}
}

func fieldPairing(ctx context.Context, j *job, s *cohom.Selmer) (*pairingPlan, error) {
	n := s.FreeDim()
	if s.Dual == nil {
		n -= len(j.points)
	}
	seconds, size, err := fielddescent.PairingSeconds(ctx, s.H, n)
	plan := &pairingPlan{seconds: seconds, field: size, atOnce: s.Dual == nil && n < 2}
	plan.kernel = func(ctx context.Context, known fp.Matrix) (fp.Matrix, error) {
		return s.KernelBy(ctx, fielddescent.Pairer(s), known)
	}
	return plan, err
}

// fieldTwoDescent offers a 2-descent on E, and then on the isogenous curves. A 2-isogeny may make Sha smaller.
// One of odd degree keeps the Selmer group, and may make a point smaller.
func fieldTwoDescent(ctx context.Context, j *job) error {
	if j.opts.IsogeniesOnly {
		return nil
	}
	factors, err := j.curve().Field().Factor(ctx, j.curve().Cubic())
	if err != nil {
		return err
	}
	size, err := cohom.LeastSize(ctx, j.curve(), 4-len(factors))
	if err != nil {
		return err
	}
	offer := func(ctx context.Context, on ec.Member, purpose aim, wait turn) error {
		t := task{method: methodTwo, curve: on.Curve, what: "2-descent on " + j.name(on.Curve), aim: purpose, turn: wait}
		return j.offerSelmer(ctx, t, on, size, func(ctx context.Context) (*cohom.Group, error) { return cohom.OfTwo(ctx, on.Curve) })
	}
	offerClass := func(purpose aim, wait turn, degrees ...int) {
		t := task{method: methodTwo, what: "the search for isogenies", aim: purpose, turn: wait}
		t.run = func(ctx context.Context) error {
			class, err := j.curve().Class(ctx, degrees...)
			for i := 1; i < len(class) && err == nil; i++ {
				odd := slices.ContainsFunc(class[i].Path, func(f *ec.Isogeny) bool { return f.Degree > 2 })
				if odd == (purpose == search) {
					err = offer(ctx, class[i], purpose, wait)
				}
			}
			return err
		}
		j.offer(t)
	}
	if len(factors) > 1 {
		offerClass(either, fieldIsogenousTwoTurn, 2)
	}
	offerClass(search, fieldOddClassTurn, 2, 3, 5, 7)
	return offer(ctx, j.home(), either, twoTurn)
}
