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
	"desc/internal/descent/twodescent"
	"desc/internal/model"
	"desc/internal/model/coversearch"
	"desc/internal/model/cubic"
	"desc/internal/model/latticesearch"
	"desc/internal/model/quartic"
)

// firstCoverings is about the number of coverings in the first round of a hunt.
const firstCoverings = 4

// offerQuartics offers a search on the 2-coverings of a member, given a basis of the kernel of the pairing
// modulo torsion.
func offerQuartics(j *job, on ec.Member, s *twodescent.Selmer, kernel fp.Matrix) {
	kernel = slices.Concat(kernel, s.P.Span(s.Torsion).Basis())
	seconds := s.H.QuarticSeconds() + coversearch.AtlasSeconds(on.Curve, s.H.Primes)
	t := task{method: "2-coverings", what: "a search on the 2-coverings of the Selmer classes", cost: firstCoverings * coversearch.FirstSeconds(seconds)}
	j.twoCoverings.add(j, t, &classSearch{on: on, p: s.P, torsion: s.Torsion, images: s.Images, seconds: seconds,
		kernel: func() fp.Matrix { return kernel },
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
	seconds := 1e-3 + coversearch.AtlasSeconds(s.to.Curve, s.H.Primes)
	if s.P == 3 {
		seconds = cubicCost
	}
	t := task{method: "isogeny coverings", what: "a search on the coverings of the isogenies", cost: isogenyCost,
		// A point is smaller on its 2-covering than on that of an isogeny.
		longShot: func() bool { return len(j.twoCoverings.groups) > 0 }}
	j.isogenyCoverings.add(j, t, &classSearch{on: s.to, p: s.P, torsion: s.Torsion, images: s.Images, seconds: seconds, kernel: s.kernel,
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

// searchCubic is searchQuartic for a cubic. Its search goes through ellipsoids that double in size, so each
// takes as long as all before it. Only the last that ends between the two moments is needed.
func searchCubic(ctx context.Context, c *cubic.Covering, from, to float64) ([]ec.Point, error) {
	radius := 1.0
	for 2*latticesearch.Seconds(3, 2*radius) <= to && radius < math.MaxInt32 {
		radius *= 2
	}
	if 2*latticesearch.Seconds(3, radius) <= from {
		return nil, nil
	}
	var m model.Arithmetic
	m, err := c.Minimise(ctx)
	if err == nil {
		m, err = m.Reduce(ctx)
	}
	if err != nil {
		return nil, err
	}
	c = m.(*cubic.Covering)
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
