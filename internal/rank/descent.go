package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
)

// A group is a Selmer group as the strategy sees it, whatever its field and its kind. Classes are coordinates.
type group struct {
	on      ec.Member // whose points it receives
	isogeny *ec.Isogeny
	p       fp.Field
	dim     int
	torsion fp.Matrix // the classes of the torsion points
	// images returns the classes of points. It is nil if only the dimension is known.
	images  func(context.Context, []ec.Point) (fp.Matrix, error)
	pairing *pairingPlan // nil if there is none to compute

	kernel fp.Matrix // a basis of the classes that may come from points, which each pairing cuts down
	paired bool      // whether the Cassels-Tate pairing is known
	drop   int       // its rank
	fours  int       // the rank of the pairing of its kernel with the 4-Selmer group, if that is known

	seen    []ec.Point // the points that known was last asked about
	classes fp.Matrix  // and their classes
}

// A pairingPlan says how to compute the Cassels-Tate pairing on a group.
type pairingPlan struct {
	seconds float64     // predicted
	field   selmer.Size // that of its norm equations, if it makes them costly
	aim     aim
	atOnce  bool // whether it belongs to the step that finds the group
	// kernel spans the kernel modulo the torsion. The classes of known points lie in it, and may save work.
	kernel func(ctx context.Context, known fp.Matrix) (fp.Matrix, error)
	then   func() // if not nil, offers the tasks that start from the kernel
}

func groupOf[C selmer.Class](s *selmer.Group[C], on ec.Member) *group {
	return &group{on: on, p: s.P, dim: s.Dim(), torsion: s.Torsion, images: s.Images, kernel: fp.Identity(s.Dim())}
}

// known returns the classes of the points in hand, after checking that they lie in the group and in the kernel.
func (g *group) known(ctx context.Context, j *job) (fp.Matrix, error) {
	if g.images == nil || len(j.points) == 0 {
		return nil, nil
	}
	points, err := j.pointsOn(ctx, g.on)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(points, g.seen, ec.Point.Equal) {
		classes, err := g.images(ctx, points)
		if err != nil {
			return nil, err
		}
		g.seen, g.classes = points, classes
	}
	if g.p.Rank(slices.Concat(g.kernel, g.classes)) > len(g.kernel) {
		return nil, fault.New(fault.Internal, "the classes %v of points of %s are not in the kernel %v of a pairing",
			g.classes, g.on.Curve, g.kernel)
	}
	return g.classes, nil
}

// cut leaves the span of the torsion and the given classes as the kernel.
func (g *group) cut(classes fp.Matrix) {
	g.kernel = g.p.Span(nil).Extend(slices.Concat(classes, g.torsion))
}

// unpaired returns the largest rank that the pairing can have, if it is not known. It is alternating,
// and has the torsion in its kernel.
func (g *group) unpaired() int {
	if g.paired {
		return 0
	}
	return (g.dim - g.p.Rank(g.torsion)) / 2 * 2
}

// A descent bounds the rank by one group, for multiplication by p, or by those of an isogeny and its dual.
type descent struct {
	groups    []*group
	torsion   int // the dimension of the rational points in the kernels
	assumes   hypothesis.Set
	proofCost float64 // for Step.proofCost
	silent    bool    // whether it only serves a search, and so is no part of the argument
	proof     []int   // the steps that give its bound
}

// total returns the bound before any pairing.
func (d *descent) total() int {
	total := -d.torsion
	for _, g := range d.groups {
		total += g.dim
	}
	return total
}

// bound returns the total less the ranks of the pairings that are known.
func (d *descent) bound() int {
	bound := d.total()
	for _, g := range d.groups {
		bound -= g.drop
	}
	return bound
}

// hope returns the least bound that the pairings can still give.
func (d *descent) hope() int {
	hope := d.bound()
	for _, g := range d.groups {
		if g.pairing != nil {
			hope -= g.unpaired()
		}
	}
	return hope
}

// adopt takes in the descent that the current task has made. It records the step, keeps the groups for what
// follows about Sha and for the final check of the points, and runs or offers the pairings.
func (j *job) adopt(ctx context.Context, d *descent) error {
	d.silent = j.current.aim == search
	j.keep(d)
	if first := d.groups[0]; first.pairing != nil && first.pairing.atOnce {
		return j.pair(ctx, d, first)
	}
	j.conclude(d, d.step(j))
	for _, g := range d.groups {
		if g.pairing != nil {
			j.offerPairing(d, g)
		}
	}
	return nil
}

func (j *job) keep(d *descent) {
	if !d.silent {
		j.descents, j.groups = append(j.descents, d), append(j.groups, d.sha(j))
	}
}

// conclude records a step that gives the present bound of a descent.
func (j *job) conclude(d *descent, step Step) {
	if d.silent {
		return
	}
	step.Assumes, step.proofCost = d.assumes, d.proofCost
	step.final = !slices.ContainsFunc(d.groups, func(g *group) bool { return g.unpaired() > 0 })
	proof := j.bound(d.bound(), step)
	// A pairing of rank 0 adds nothing to the steps before it.
	if step.after == nil || j.steps[d.proof[len(d.proof)-1]].Bound > d.bound() {
		d.proof = proof
	}
}

// step states the dimensions of the groups. For multiplication by p it includes the pairing, once that is known.
func (d *descent) step(j *job) Step {
	g, torsion := d.groups[0], ""
	if d.torsion > 0 {
		torsion = fmt.Sprintf(", of which torsion accounts for %d", d.torsion)
	}
	if phi := g.isogeny; phi != nil {
		dual := d.groups[1]
		return Step{
			Facts: []Fact{{factDegree, phi.Degree}, {factSelmer, g.dim}, {factSelmerDual, dual.dim}},
			Text: fmt.Sprintf("The %d-isogeny %s and its dual have Selmer groups%s of dimensions %d and %d%s",
				phi.Degree, j.arrow(phi), j.over(), g.dim, dual.dim, torsion),
		}
	}
	step := Step{
		Facts: []Fact{{factSelmer, g.dim}},
		Text:  fmt.Sprintf("The %d-Selmer group of %s%s has dimension %d%s", g.p, j.name(g.on.Curve), j.over(), g.dim, torsion),
	}
	if g.paired {
		step.Facts = append(step.Facts, Fact{factPairing, g.drop})
	}
	if g.paired && g.drop > 0 {
		step.Text += fmt.Sprintf(", and the Cassels-Tate pairing on it has rank %d", g.drop)
	}
	return step
}

// over names the field, unless it is Q.
func (j *job) over() string {
	if k := j.curve().Field(); k != nf.Q {
		return " over " + k.String()
	}
	return ""
}

func (j *job) offerPairing(d *descent, g *group) {
	plan := g.pairing
	t := task{method: j.current.method, curve: j.current.curve, aim: plan.aim, cost: plan.seconds}
	t.what = fmt.Sprintf("the Cassels-Tate pairing on the %d-Selmer group of %s", g.p, j.name(g.on.Curve))
	if phi := g.isogeny; phi != nil {
		t.method, t.curve, t.degree, t.turn = methodIsogenyPairing, phi.Domain, phi.Degree, isogenyTurn
		t.what = fmt.Sprintf("the Cassels-Tate pairing for the %d-isogeny %s", phi.Degree, j.arrow(phi))
	}
	t.why = fmt.Sprintf("a group of dimension %d", g.dim)
	if plan.field.Degree > 0 {
		t.why = "norm equations in " + plan.field.String()
	}
	if t.aim == bounding {
		t.useful = func() bool { return !d.silent && g.unpaired() > 0 && (d.hope() < j.upper || int(g.p) == j.shaPrime) }
	}
	t.run = func(ctx context.Context) error { return j.pair(ctx, d, g) }
	j.offer(t)
}

// pair computes the pairing on a group of a descent, and records the bound that follows.
func (j *job) pair(ctx context.Context, d *descent, g *group) error {
	known, err := g.known(ctx, j)
	if err != nil {
		return err
	}
	kernel, err := g.pairing.kernel(ctx, known)
	if err != nil {
		return err
	}
	g.cut(kernel)
	g.paired, g.drop = true, g.dim-len(g.kernel)
	if phi := g.isogeny; phi == nil {
		j.conclude(d, d.step(j))
	} else {
		j.conclude(d, Step{
			after: d.proof,
			Facts: []Fact{{factDegree, phi.Degree}, {factSelmer, g.dim}, {factPairing, g.drop}},
			Text:  fmt.Sprintf("The Cassels-Tate pairing on the Selmer group of %s has rank %d", j.arrow(phi), g.drop),
		})
	}
	if g.pairing.then != nil {
		g.pairing.then()
	}
	return nil
}

// check holds each group that the argument mentions against the points that were found.
func (j *job) check(ctx context.Context) error {
	for _, d := range j.descents {
		for _, g := range d.groups {
			if _, err := g.known(ctx, j); err != nil {
				return err
			}
		}
	}
	return nil
}
