package rank

import (
	"context"

	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/descent/twodescent"
)

// offerSelmer offers, as the task t, the Selmer group that receives the points of a member. If a size is given,
// even the fields are not built until a field of that size is in reach.
func (j *job) offerSelmer(ctx context.Context, t task, on ec.Member, size selmer.Size,
	build func(context.Context) (*cohom.Group, error)) error {
	if size.Degree > 0 {
		plan := t
		plan.cost, plan.why = cohom.FieldSeconds(on.Curve, size), size.String()
		plan.run = func(ctx context.Context) error { return j.offerSelmer(ctx, t, on, selmer.Size{}, build) }
		j.offer(plan)
		return nil
	}
	h, err := build(ctx)
	if err != nil {
		return err
	}
	t.cost, size = h.SelmerSeconds(), h.LargestField()
	if size.Degree > 1 {
		t.why = size.String()
	}
	t.run = func(ctx context.Context) error { return j.descend(ctx, h, on) }
	j.offer(t)
	return nil
}

// descend makes the descent by a Selmer group, and by its dual if it has one. This is the one place that chooses
// between the coverings and pairings over Q and those over a number field.
func (j *job) descend(ctx context.Context, h *cohom.Group, on ec.Member) error {
	s, err := h.Selmer(ctx)
	if err != nil {
		return err
	}
	d := new(descent)
	if err := j.certify(ctx, d, s.Sides()); err != nil {
		return err
	}
	for i, s := range s.Sides() {
		if i > 0 { // the dual leads one step back
			on = ec.Member{Curve: s.H.Dual.Isogeny.Domain, Path: on.Path[:len(on.Path)-1]}
		}
		g := groupOf(&s.Group, on)
		g.isogeny = s.H.Isogeny
		d.groups, d.torsion = append(d.groups, g), d.torsion+s.H.KernelDim()
		switch {
		case !j.overQ():
			offerFieldCoverings(j, g, s)
			g.pairing, err = fieldPairing(ctx, j, s)
		case g.isogeny != nil:
			offerIsogenyCoverings(j, &side{s, g})
			g.pairing, err = isogenyPairing(ctx, s)
		default:
			g.pairing = twoPairing(j, d, g, &twodescent.Selmer{Selmer: s})
		}
		if err != nil {
			return err
		}
	}
	return j.adopt(ctx, d)
}

// certify proves the class groups behind the Selmer groups of a descent, if the effort allows it for all of them.
// Otherwise it notes their hypotheses.
func (j *job) certify(ctx context.Context, d *descent, groups []*cohom.Selmer) error {
	largest, feasible := 0, true
	for _, s := range groups {
		if s.Assumes.Proved() {
			continue
		}
		d.assumes = d.assumes.And(s.Assumes)
		for _, l := range s.H.Factors {
			// In a high degree the proof of the units is the slow part, which proofSeconds does not predict.
			size := selmer.SizeOf(l.Order)
			largest, feasible = max(largest, size.Digits), feasible && (j.overQ() || size.Degree <= 8)
		}
	}
	if !feasible {
		return nil
	}
	d.proofCost = proofSeconds(largest)
	if j.current.aim == search || !j.mayCertify(largest, d.proofCost) {
		return nil
	}
	for _, s := range groups {
		if _, err := s.Certified(ctx); err != nil {
			return err
		}
	}
	d.assumes = nil
	return nil
}
