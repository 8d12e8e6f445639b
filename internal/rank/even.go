package rank

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/even"
	"desc/internal/descent/twodescent"
)

// offerEvenDescent offers the 2-Selmer group of a curve with a point of order 2. The isogenies bound its dimension in
// microseconds, with the right parity. So they give it exactly if the points come within 1, as they mostly do.
// Otherwise the task is the given one, which builds the classes.
func offerEvenDescent(ctx context.Context, j *job, t task) error {
	c, err := even.Of(ctx, j.curve())
	if c == nil {
		j.offer(t)
		return err
	}
	j.ceiling = c.Bound
	j.offer(task{method: methodIsogenyCoverings, what: "a search on the coverings of the isogenies", aim: search, turn: glanceTurn,
		run: func(ctx context.Context) error { return glance(ctx, j, c) }})
	withClasses := t.run
	t.run = func(ctx context.Context) error {
		if c.Bound-len(j.points) > 1 {
			return withClasses(ctx)
		}
		dim := c.Bound + c.Torsion
		g := &group{on: j.home(), p: twodescent.F2, dim: dim, kernel: fp.Identity(dim), torsion: fp.Identity(dim)[:c.Torsion]}
		d := &descent{groups: []*group{g}, torsion: c.Torsion}
		perClass := cohom.QuarticSeconds(j.curve(), len(j.curve().Primes.Known()))
		planZeroPairing(j, d, float64(dim)*perClass)
		return j.adopt(ctx, d)
	}
	j.offer(t)
	return nil
}

func glance(ctx context.Context, j *job, c *even.Descents) (err error) {
	before := len(j.points)
	searchErr := c.Glance(ctx, func(p ec.Point) bool {
		_, err = j.absorb(ctx, j.home(), []ec.Point{p})
		return err == nil && len(j.points) < c.Bound
	})
	if gained := len(j.points) - before; gained > 0 {
		j.credit(gained, Step{Text: capitalised(j.current.what), Facts: []Fact{{factDepth, 0}}})
	}
	if err != nil {
		return err
	}
	return searchErr
}
