package rank

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/model/componentsearch"
)

// components offers a search by components on the curve of the class that has the most of them. It is
// a long shot unless an isogeny of odd degree makes them many, and also once the 2-coverings are at hand.
func components(_ context.Context, j *job) error {
	t := task{method: methodComponents, what: "a search by components", aim: search, cost: componentsRound}
	t.run = func(ctx context.Context) error {
		class, err := j.curve().Class(ctx, 3, 5, 7)
		if err != nil {
			return err
		}
		var best ec.Member
		most := 0.0
		for _, member := range class {
			gain, err := componentsearch.Gain(ctx, member.Curve)
			if err != nil {
				return err
			}
			if gain > most {
				best, most = member, gain
			}
		}
		if most > 0 {
			j.hasComponents = true
			t.curve, t.what, t.longShot = best.Curve, t.what+" on "+j.name(best.Curve), func() bool { return len(class) == 1 || len(j.twoCoverings.groups) > 0 }
			j.offerHunt(&hunt{task: t, round: (&componentHunt{j: j, on: best}).round})
		}
		return nil
	}
	j.offer(t)
	return nil
}

type componentHunt struct {
	j       *job
	on      ec.Member
	search  *componentsearch.Search
	guide   *side // whose kernel guides the search, if any
	classes int   // the dimension that the kernel had then
}

// round starts again if a descent or a pairing has given a guide that the search can use.
func (h *componentHunt) round(ctx context.Context, seconds float64, take collector) (err error) {
	if h.search == nil {
		if h.search, err = componentsearch.New(ctx, h.on.Curve); err != nil {
			return err
		}
	}
	i := slices.IndexFunc(h.j.sides, func(s *side) bool { return s.P > 2 && s.Dim() > 0 && s.on.Curve.Equal(h.on.Curve) })
	if i >= 0 && (h.guide == nil || len(h.guide.kernel) < h.classes) {
		h.guide, h.classes = h.j.sides[i], len(h.j.sides[i].kernel)
		guide, err := h.guide.components(ctx)
		if err != nil {
			return err
		}
		h.search.Follow(guide)
	}
	return h.search.Run(ctx, seconds, func(points []ec.Point) bool { return take(h.on, points) })
}

// components returns what the classes of the kernel say about the components of their points.
//
// At a prime with a cycle of n components, the curve is the multiplicative group modulo q, and a point u lies on
// component v(u). Let the point S of order l, whose function gives the classes, lie on component k n/l.
// The class of u is then that of u^k, up to sign. So its valuation, divided by k, is the component modulo l.
func (s *side) components(ctx context.Context) (componentsearch.Guide, error) {
	h, l := s.H, int(s.P)
	guide := componentsearch.Guide{L: s.P}
	reductions, err := h.Curve().Reductions(ctx)
	if err != nil {
		return guide, err
	}
	columns := make(fp.Matrix, s.Dim())
	for _, r := range reductions {
		if !componentsearch.IsPolygon(r) || r.Tamagawa%l != 0 || r.Prime.Cmp(big.NewInt(int64(l))) == 0 {
			continue
		}
		above, err := h.Order.PrimesAbove(ctx, r.Prime)
		if err != nil {
			return guide, err
		}
		// On components m and -m, the valuation of 2y + a1 x + a3 is m.
		m, err := above[0].Valuation(ctx, h.Curve().Ordinate(h.S))
		if err != nil {
			return guide, err
		} else if m <= 0 {
			continue
		}
		guide.Primes = append(guide.Primes, r.Prime)
		for i, class := range s.Basis {
			v, err := above[0].Valuation(ctx, class.Rep())
			if err != nil {
				return guide, err
			}
			columns[i] = append(columns[i], s.P.Reduce(v*s.P.Inv(m*l/r.Tamagawa)))
		}
	}
	guide.Rows = s.P.Mul(s.kernel, columns, len(guide.Primes))
	return guide, nil
}
