package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
	"desc/internal/descent/selmer"
	"desc/internal/descent/threedescent"
)

// threeDescent offers the 3-Selmer group of E. If E has a 3-isogeny, the dimension of that group gives no
// better bound than the isogeny's pairings do. It is then wanted for two other things: its cubics, and one
// more pairing on each curve of the class that has a rational point of order 3.
func threeDescent(_ context.Context, j *job) error {
	if j.opts.IsogeniesOnly {
		return nil
	}
	j.offer(task{method: methodThree, what: "preparing a 3-descent", aim: either, turn: threeTurn, run: func(ctx context.Context) error {
		degree, size, err := threedescent.FieldSize(ctx, j.curve())
		if err != nil {
			return err
		}
		if degree > 0 {
			offerThreeSelmer(j, task{aim: either, cost: threedescent.LeastSeconds + selmer.UnitsSeconds(degree, size), why: fieldSize(degree, size), longShot: j.paired})
			return nil
		}
		class, err := j.curve().Class(ctx, 3)
		if err != nil {
			return err
		}
		for _, member := range class {
			if torsion, err := member.Curve.Torsion(ctx); err != nil {
				return err
			} else if len(torsion.Points)%3 == 0 {
				offerThreePairing(j, member)
			}
		}
		t := task{method: methodThree, what: "3-descent on E", aim: search, turn: threeTurn}
		return offerLifts(ctx, j, class[1].Path[0], t, func(t task) {
			// The group is wanted only for its cubics, and there are at least this many.
			cubics := (math.Pow(3, float64(min(j.gap(), 100))) - 1) / 2
			t.cost = max(t.cost, cubics*threedescent.CubicSeconds)
			offerThreeSelmer(j, t)
		})
	}})
	return nil
}

// offerLifts offers the groups of a 3-isogeny as the task t. They tell the cost of the 3-Selmer group of its domain,
// with which t is then passed on.
func offerLifts(ctx context.Context, j *job, phi *ec.Isogeny, t task, then func(task)) error {
	h, err := cohom.OfIsogeny(ctx, phi)
	if err != nil {
		return err
	}
	size := max(selmer.Digits(h.Order.Disc()), selmer.Digits(h.Dual.Order.Disc()))
	t.cost, t.why = threedescent.LeastSeconds+h.SelmerSeconds(), fieldSize(2, size)
	first := t
	first.cost = h.SelmerSeconds()
	first.run = func(ctx context.Context) error {
		s, err := h.Selmer(ctx)
		if err != nil {
			return err
		}
		cost, field, err := pairing.Seconds(ctx, s.Dual)
		if t.cost = max(t.cost, cost); field.Degree > 0 {
			t.why = "norm equations in " + field.String()
		}
		then(t)
		return err
	}
	j.offer(first)
	return nil
}

// offerThreeSelmer offers the 3-Selmer group of E, with the aim and the cost that t holds.
func offerThreeSelmer(j *job, t task) {
	t.method, t.what, t.turn = methodThree, "3-descent on E", threeTurn
	t.run = func(ctx context.Context) error {
		s, err := threedescent.SelmerOf(ctx, j.curve())
		if err != nil {
			return err
		}
		d, size := threeSelmer(s, j.home()), 0
		for _, order := range s.Algebra().Orders {
			size = max(size, selmer.Digits(order.Disc()))
		}
		if d.proofCost = proofSeconds(size); j.opts.Certify && t.aim != search && j.mayCertify(size, d.proofCost) {
			if _, err := s.Certified(ctx); err == nil {
				d.assumes = nil
			} else if !fault.Is(err, fault.Limit) {
				return err
			}
		}
		offerCubics(j, d.groups[0], s)
		return j.adopt(ctx, d)
	}
	j.offer(t)
}

func threeSelmer(s *threedescent.Selmer, on ec.Member) *descent {
	return &descent{groups: []*group{groupOf(&s.Group, on)}, torsion: s.Dim() - s.FreeDim(), assumes: s.Assumes}
}

func offerThreePairing(j *job, on ec.Member) {
	t := task{method: methodThreePairing, curve: on.Curve, aim: bounding, turn: threeTurn, cost: threedescent.PairingSeconds(on.Curve),
		what: "the Cassels-Tate pairing with the 3-Selmer group of " + j.name(on.Curve)}
	t.run = func(ctx context.Context) error {
		s, err := threedescent.SelmerOf(ctx, on.Curve)
		if err != nil {
			return err
		}
		p, err := s.Pairing(ctx)
		if err != nil || p.Rank() == 0 {
			return err
		}
		d := threeSelmer(s, on)
		g := d.groups[0]
		step := d.step(j)
		step.Facts = append(step.Facts, Fact{factPairing, p.Rank()})
		step.Text += fmt.Sprintf(", and its pairing with the Selmer group of %s shows that the Cassels-Tate pairing "+
			"on it has rank at least %d", j.arrow(p.Rows.H.Isogeny), p.Rank())
		g.cut(g.p.Kernel(fp.Transpose(p.Matrix, g.dim)))
		g.drop = p.Rank()
		j.keep(d)
		j.conclude(d, step)
		return nil
	}
	j.offer(t)
}

// offerCubics offers a search on the 3-coverings. A point of height h on E comes from one with
// coordinates near exp(h/6).
func offerCubics(j *job, g *group, s *threedescent.Selmer) {
	reached := 0.0
	t := task{method: methodThreeCoverings, what: "a search on the 3-coverings of E"}
	t.cost = firstCoverings * threedescent.CubicSeconds
	hunt := classHunt{facts: func() []Fact { return []Fact{{factHeight, int(reached)}} }}
	hunt.add(j, t, &classSearch{group: g, seconds: threedescent.CubicSeconds,
		search: func(ctx context.Context, class fp.Vector, from, to float64) ([]ec.Point, error) {
			c, err := s.Covering(ctx, class)
			if err != nil {
				return nil, err
			}
			reached = max(reached, cubicRadius(to))
			return searchCubic(ctx, c.Over(s.Curve), from, to)
		}})
}
