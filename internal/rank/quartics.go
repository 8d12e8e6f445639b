package rank

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/zmat"
	"desc/internal/curve/ec"
	"desc/internal/descent/cover"
	"desc/internal/descent/threedescent"
	"desc/internal/descent/twodescent"
	"desc/internal/model"
	"desc/internal/model/coversearch"
	"desc/internal/model/cubic"
	"desc/internal/model/latticesearch"
	"desc/internal/model/quartic"
)

func (j *job) huntTwoCoverings(firstRound float64, s *classSearch) {
	t := task{method: methodTwoCoverings, what: "a search on the 2-coverings of the Selmer classes", cost: firstRound}
	j.twoCoverings.add(j, t, s)
}

func (j *job) huntIsogenyCoverings(s *classSearch) {
	t := task{method: methodIsogenyCoverings, what: "a search on the coverings of the isogenies", cost: isogenyRound}
	// A point is smaller on its 2-covering than on that of an isogeny.
	t.longShot = func() bool {
		return slices.ContainsFunc(j.twoCoverings.groups, func(s *classSearch) bool { return s.seconds < searchAllowance })
	}
	j.isogenyCoverings.add(j, t, s)
}

// offerQuartics offers a search on the 2-coverings of a Selmer group over Q.
func offerQuartics(j *job, g *group, s *twodescent.Selmer) {
	seconds := s.H.QuarticSeconds() + coversearch.AtlasSeconds(s.Curve, s.H.Primes)
	j.huntTwoCoverings(firstCoverings*coversearch.FirstSeconds(seconds), &classSearch{group: g, seconds: seconds,
		search: func(ctx context.Context, class fp.Vector, from, to float64) ([]ec.Point, error) {
			q, err := s.Covering(ctx, class)
			if err != nil {
				return nil, err
			}
			return searchQuartic(ctx, q, s.H.Primes, from, to)
		}})
}

// offerIsogenyCoverings offers a search on the coverings of an isogeny of degree 2 or 3, which are quartics or cubics.
func offerIsogenyCoverings(j *job, s *side) {
	j.sides = append(j.sides, s)
	if s.P > 3 {
		return
	}
	seconds := 1e-3 + coversearch.AtlasSeconds(s.on.Curve, s.H.Primes)
	if s.P == 3 {
		seconds = threedescent.CubicSeconds
	}
	j.huntIsogenyCoverings(&classSearch{group: s.group, seconds: seconds,
		search: func(ctx context.Context, coordinates fp.Vector, from, to float64) ([]ec.Point, error) {
			class, err := s.Element(ctx, coordinates)
			if err != nil {
				return nil, err
			}
			c, err := cover.Of(ctx, class)
			if err != nil {
				return nil, err
			}
			if q, ok := c.(*quartic.Quartic); ok {
				return searchQuartic(ctx, q, s.H.Primes, from, to)
			}
			return searchCubic(ctx, c.(*cubic.Covering), from, to)
		}})
}

// searchQuartic returns the image of a point of a quartic, if there is one between two moments of its search.
func searchQuartic(ctx context.Context, q *quartic.Quartic, primes []*big.Int, from, to float64) ([]ec.Point, error) {
	atlas, err := quartic.NewAtlas(ctx, q.G, primes)
	if err != nil {
		return nil, err
	}
	found, err := atlas.Search(ctx, from, to, true)
	if len(found) == 0 {
		return nil, err
	}
	return []ec.Point{q.Map.Apply(found[0])}, err
}

// cubicRadius returns the size of the points that the search of a cubic has reached at a moment.
func cubicRadius(moment float64) float64 {
	radius := 1.0
	for 2*latticesearch.Seconds(3, 2*radius) <= moment && radius < math.MaxInt32 {
		radius *= 2
	}
	return radius
}

// searchCubic is searchQuartic for a cubic. Its search goes through ellipsoids that double in size, so each
// takes as long as all before it. Only the last that ends between the two moments is needed.
func searchCubic(ctx context.Context, c *cubic.Covering, from, to float64) ([]ec.Point, error) {
	radius := cubicRadius(to)
	if 2*latticesearch.Seconds(3, radius) <= from {
		return nil, nil
	}
	c, err := model.Small(ctx, c)
	if err != nil {
		return nil, err
	}
	axes, err := c.Axes(ctx, radius)
	if err != nil {
		return nil, err
	}
	found, err := c.Search().InEllipsoid(ctx, axes)
	if len(found) == 0 {
		return nil, err
	}
	p, err := c.Image(ctx, zmat.Elems(found[0]))
	return []ec.Point{p}, err
}
