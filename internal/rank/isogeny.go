package rank

import (
	"context"
	"fmt"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
	"desc/internal/descent/selmer"
)

// isogenyDescent offers a descent for each isogeny of a degree that cohom takes. An isogeny of degree prime to p
// changes no group of order p, so it is enough to go through the curves that p-isogenies reach from E.
func isogenyDescent(_ context.Context, j *job) error {
	for _, p := range []int{2, 3, 5, 7, 11, 13} {
		t := task{method: methodIsogeny, what: fmt.Sprintf("the search for %d-isogenies", p), turn: isogenyTurn}
		if !j.overQ() {
			if p > cohom.MaxFieldDegree {
				break
			}
			t.turn = fieldIsogenyTurn * turn(p)
			if p == 2 { // its quartics may be the only ones in reach
				t.aim = either
			}
		}
		t.run = func(ctx context.Context) error {
			// These curves form a tree, so each isogeny or its dual ends one path.
			class, err := j.curve().Class(ctx, p)
			for i := 1; i < len(class) && err == nil; i++ {
				err = offerIsogeny(ctx, j, class[i], t)
			}
			return err
		}
		j.offer(t)
	}
	return nil
}

func (j *job) arrow(f *ec.Isogeny) string { return j.name(f.Domain) + " -> " + j.name(f.Codomain) }

// offerIsogeny leads to the descent by the last isogeny on the path to a member.
func offerIsogeny(ctx context.Context, j *job, to ec.Member, t task) error {
	phi := to.Path[len(to.Path)-1]
	t.curve, t.what = phi.Domain, fmt.Sprintf("descent by the %d-isogeny %s", phi.Degree, j.arrow(phi))
	size, err := cohom.KernelSize(ctx, phi)
	if err != nil {
		return err
	}
	return j.offerSelmer(ctx, t, to, size, func(ctx context.Context) (*cohom.Group, error) { return cohom.OfIsogeny(ctx, phi) })
}

// offerSelmer offers, as the task t, the Selmer group that receives the points of a member. If a size is given,
// even the fields are not built until a field of that size is in reach.
func (j *job) offerSelmer(ctx context.Context, t task, on ec.Member, size selmer.Size,
	build func(context.Context) (*cohom.Group, error)) error {
	if size.Degree > 0 {
		plan := t
		plan.cost, plan.why = size.ClassGroupSeconds(), size.String()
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
	t.run = func(ctx context.Context) error {
		s, err := h.Selmer(ctx)
		if err != nil {
			return err
		}
		d, err := j.descentOf(ctx, s, on)
		if err != nil {
			return err
		}
		return j.adopt(ctx, d)
	}
	j.offer(t)
	return nil
}

// descentOf returns the descent by a Selmer group, and by its dual if it has one, and offers to search their coverings.
func (j *job) descentOf(ctx context.Context, s *cohom.Selmer, on ec.Member) (d *descent, err error) {
	d = new(descent)
	if err = j.certify(ctx, d, s.Sides()); err != nil {
		return nil, err
	}
	for i, s := range s.Sides() {
		if i > 0 { // the dual leads one step back
			on = ec.Member{Curve: s.H.Dual.Isogeny.Domain, Path: on.Path[:len(on.Path)-1]}
		}
		g := groupOf(&s.Group, on)
		g.isogeny = s.H.Isogeny
		d.groups, d.torsion = append(d.groups, g), d.torsion+s.H.KernelDim()
		if j.overQ() {
			offerIsogenyCoverings(j, &side{s, g})
			g.pairing, err = isogenyPairing(ctx, s)
		} else {
			offerFieldCoverings(j, g, s)
			g.pairing, err = fieldPairing(ctx, j, s)
		}
		if err != nil {
			return nil, err
		}
	}
	return d, nil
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

// side is the Selmer group of an isogeny over Q.
type side struct {
	*cohom.Selmer
	*group
}

func isogenyPairing(ctx context.Context, s *cohom.Selmer) (*pairingPlan, error) {
	if s.FreeDim() < 2 || pairing.Supported(s.H) != nil {
		return nil, nil
	}
	seconds, size, err := pairing.Seconds(ctx, s)
	plan := &pairingPlan{seconds: seconds, field: size}
	plan.kernel = func(ctx context.Context, known fp.Matrix) (fp.Matrix, error) {
		table, err := pairing.Knowing(ctx, s, pairing.Default, known)
		if err != nil {
			return nil, err
		}
		return s.P.Kernel(table.Matrix), nil
	}
	return plan, err
}
