package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/fielddescent"
)

// fieldGroup is a Selmer group over K, with what is known of it.
type fieldGroup struct {
	*fielddescent.Selmer
	on      ec.Member // the curve whose points it receives
	kernel  fp.Matrix // spans the classes that may come from points: at first all, and then the kernel of the pairing
	paired  int       // the rank of the pairing, once it is known
	classes map[string]fielddescent.Class
}

func newFieldGroup(s *fielddescent.Selmer, on ec.Member) *fieldGroup {
	return &fieldGroup{Selmer: s, on: on, kernel: fp.Identity(s.Dim()), classes: map[string]fielddescent.Class{}}
}

// class returns the class with the given coordinates. It is kept, and with it its covering.
func (g *fieldGroup) class(ctx context.Context, coordinates fp.Vector) (_ fielddescent.Class, err error) {
	key := fmt.Sprint(coordinates)
	c, ok := g.classes[key]
	if !ok {
		if c, err = g.Element(ctx, coordinates); err == nil {
			g.classes[key] = c
		}
	}
	return c, err
}

// conicCost predicts the time for a point on a conic. Short vectors hold one if the discriminant of K has up to 5 digits.
// Beyond that it takes the class group of a quadratic extension, whose discriminant is a little more than the cube.
func (g *fieldGroup) conicCost() float64 {
	size := digits(g.H.Order.Disc())
	if size <= 5 {
		return 0
	}
	return fieldClassGroupCost(2*g.H.Field().Dim(), 3*size+4)
}

// known returns the coordinates of the torsion and of the known points, which must lie in the kernel.
func (g *fieldGroup) known(ctx context.Context, j *job) (fp.Matrix, error) {
	points, err := j.pointsOn(ctx, g.on)
	if err != nil || len(points) == 0 {
		return g.Torsion, err
	}
	images, err := g.Images(ctx, points)
	if err == nil && g.P.Rank(slices.Concat(g.kernel, images)) > len(g.kernel) {
		err = fault.New(fault.Internal, "the classes %v of points of %s are not in the kernel %v of the pairing on %s", images, g.Curve, g.kernel, g.Selmer)
	}
	return slices.Concat(g.Torsion, images), err
}

// pair computes the pairing modulo the classes of known points, which lie in its kernel.
func (g *fieldGroup) pair(ctx context.Context, j *job) error {
	known, err := g.known(ctx, j)
	if err != nil {
		return err
	}
	rest := g.Complement(known)
	if len(rest) < 2 {
		return nil // an alternating pairing on a line is 0
	}
	classes := make([]fielddescent.Class, len(rest))
	for i := range rest {
		if classes[i], err = g.class(ctx, rest[i]); err != nil {
			return err
		}
	}
	matrix, err := g.PairingOn(ctx, classes)
	if err != nil {
		return err
	}
	g.paired = g.P.Rank(matrix)
	g.kernel = g.P.Span(slices.Concat(known, g.P.Mul(g.P.Kernel(matrix), rest, g.Dim()))).Basis()
	j.checks = append(j.checks, func(ctx context.Context) error {
		_, err := g.known(ctx, j)
		return err
	})
	return nil
}

// largestField returns the degree, and the digits of the discriminant, of the costliest field of some cohomology groups,
// and the predicted time of all their class groups.
func largestField(groups ...*fielddescent.Cohomology) (degree, size int, cost float64) {
	for _, h := range groups {
		for _, o := range h.Algebra().Orders {
			n, d := o.Field().Dim(), digits(o.Disc())
			if cost += fieldClassGroupCost(n, d); fieldClassGroupCost(n, d) >= fieldClassGroupCost(degree, size) {
				degree, size = n, d
			}
		}
	}
	return degree, size, cost
}

// offerFields offers a task that finds the integers of an extension of K of the given degree. Its cost is that of the class
// group of an unramified one, the least that the descent can take. So nothing is built that is out of reach.
func offerFields(ctx context.Context, j *job, t task, degree int) error {
	o, err := j.curve().Integers(ctx)
	if err != nil {
		return err
	}
	n, size := degree*o.Field().Dim(), degree*(digits(o.Disc())-1)+1
	t.cost, t.why = t.cost+fieldClassGroupCost(n, size), fmt.Sprintf("a field of degree %d whose discriminant has at least %d digits", n, size)
	j.offer(t)
	return nil
}

// offerGroup offers the Selmer group inside a cohomology group, and hands it on.
func offerGroup(j *job, t task, h *fielddescent.Cohomology, use func(context.Context, *fielddescent.Selmer) error) {
	groups := []*fielddescent.Cohomology{h}
	if h.Dual != nil {
		groups = append(groups, h.Dual)
	}
	degree, size, cost := largestField(groups...)
	t.cost, t.why = t.cost+cost, fieldSize(degree, size)
	t.run = func(ctx context.Context) error {
		s, err := h.Selmer(ctx)
		// In a higher degree the proof of the units is the slow part, which mayCertify does not predict.
		if err == nil && t.aim != search && degree <= 8 && j.mayCertify(size) {
			s, err = s.Certified(ctx)
		}
		if err != nil {
			return err
		}
		return use(ctx, s)
	}
	j.offer(t)
}

// fieldTwoDescent offers a 2-descent on E, and then on the isogenous curves. A 2-isogeny may make Sha smaller. One of odd
// degree keeps the Selmer group, and may make a point smaller.
func fieldTwoDescent(ctx context.Context, j *job) error {
	if j.opts.IsogeniesOnly {
		return nil
	}
	factors, err := j.curve().Field().Factor(ctx, j.curve().Cubic())
	if err != nil {
		return err
	}
	degree := 4 - len(factors) // of the largest factor
	const classCost, oddClassCost = 0.08, 0.25
	offerClass := func(cost float64, purpose aim, degrees ...int) {
		j.offer(task{method: "2-descent", what: "the search for isogenies", aim: purpose, cost: cost, run: func(ctx context.Context) error {
			class, err := j.curve().Class(ctx, degrees...)
			for i := 1; i < len(class) && err == nil; i++ {
				if odd := slices.ContainsFunc(class[i].Path, func(f *ec.Isogeny) bool { return f.Degree > 2 }); odd == (purpose == search) {
					err = offerFieldTwo(ctx, j, class[i], purpose, degree, cost)
				}
			}
			return err
		}})
	}
	if degree < 3 {
		offerClass(classCost, either, 2)
	}
	offerClass(oddClassCost, search, 2, 3, 5, 7)
	return offerFieldTwo(ctx, j, j.home(), either, degree, leastTwoCost)
}

func offerFieldTwo(ctx context.Context, j *job, on ec.Member, purpose aim, degree int, wait float64) error {
	t := task{method: "2-descent", curve: on.Curve, what: "2-descent on " + j.name(on.Curve), aim: purpose, cost: wait}
	plan := t
	plan.run = func(ctx context.Context) error {
		h, err := fielddescent.OfTwo(ctx, on.Curve)
		if err == nil {
			offerGroup(j, t, h, func(_ context.Context, s *fielddescent.Selmer) error {
				useTwoSelmer(j, newFieldGroup(s, on), t)
				return nil
			})
		}
		return err
	}
	return offerFields(ctx, j, plan, degree)
}

// useTwoSelmer records the bound from a 2-Selmer group, and offers the pairing on it and the search on its coverings.
func useTwoSelmer(j *job, g *fieldGroup, t task) {
	offerFieldHunt(j, g)
	if t.aim == search {
		return
	}
	position := len(j.groups)
	j.groups = append(j.groups, shaGroup{})
	record := func(final bool) {
		step := Step{Assumes: g.Assumes, final: final, Facts: []Fact{{"selmer", g.Dim()}},
			Text: fmt.Sprintf("The 2-Selmer group of %s over %s has dimension %d%s", j.name(g.Curve), g.Curve.Field(), g.Dim(), torsionClause(g.H.KernelDim()))}
		if final {
			step.Facts = append(step.Facts, Fact{"pairing", g.paired})
		}
		if g.paired > 0 {
			step.Text += fmt.Sprintf(", and the Cassels-Tate pairing on it has rank %d", g.paired)
		}
		j.bound(g.Bound()-g.paired, step)
		j.groups[position] = torsionGroup(j, g.Curve, 2, g.Bound(), g.paired, g.Assumes)
	}
	record(false)
	n := float64(g.Bound() - len(j.points))
	t.what, t.why = "the Cassels-Tate pairing on the 2-Selmer group of "+j.name(g.Curve), fmt.Sprintf("a group of dimension %d", g.Dim())
	t.aim, t.cost = descent, 2*n*n*g.H.QuarticSeconds()+n*(n+1)/2*g.conicCost()
	t.run = func(ctx context.Context) error {
		err := g.pair(ctx, j)
		if err == nil {
			record(true)
		}
		return err
	}
	j.offer(t)
}

// fieldIsogenyDescent offers a descent for each isogeny of degree 2 or 3 between the curves that those of that degree reach.
func fieldIsogenyDescent(_ context.Context, j *job) error {
	for _, p := range []int{2, 3} {
		t := task{method: "isogeny descent", what: fmt.Sprintf("the search for %d-isogenies", p), aim: descent, cost: isogenyCost * float64(p)}
		if p == 2 { // its quartics can be searched
			t.aim = either
		}
		t.run = func(ctx context.Context) error {
			class, err := j.curve().Class(ctx, p)
			for i := 1; i < len(class) && err == nil; i++ {
				err = offerFieldIsogeny(ctx, j, class[i], t)
			}
			return err
		}
		j.offer(t)
	}
	return nil
}

// offerFieldIsogeny offers the descent by the last isogeny on the path to a member.
func offerFieldIsogeny(ctx context.Context, j *job, to ec.Member, t task) error {
	last := len(to.Path) - 1
	phi, from := to.Path[last], ec.Member{Curve: to.Path[last].Domain, Path: to.Path[:last]}
	t.curve, t.what = phi.Domain, j.descentBy(phi)
	plan := t
	plan.run = func(ctx context.Context) error {
		h, err := fielddescent.OfIsogeny(ctx, phi)
		if err == nil {
			offerGroup(j, t, h, func(ctx context.Context, s *fielddescent.Selmer) error {
				return useIsogenySelmer(ctx, j, [2]*fieldGroup{newFieldGroup(s, to), newFieldGroup(s.Dual, from)}, t)
			})
		}
		return err
	}
	return offerFields(ctx, j, plan, phi.Degree-1)
}

// useIsogenySelmer records the bound from the groups of an isogeny and its dual, and offers the pairing on each.
func useIsogenySelmer(ctx context.Context, j *job, sides [2]*fieldGroup, t task) error {
	s := sides[0]
	p, assumes := int(s.P), s.BoundAssumes()
	proof := j.bound(s.Bound(), Step{Assumes: assumes, Facts: []Fact{{"degree", p}, {"selmer", s.Dim()}, {"dual_selmer", s.Dual.Dim()}},
		Text: fmt.Sprintf("The Selmer groups over %s of the %d-isogeny %s and its dual have dimensions %d and %d%s", s.Curve.Field(),
			p, j.arrow(s.H.Isogeny), s.Dim(), s.Dual.Dim(), torsionClause(s.H.KernelDim()+s.Dual.H.KernelDim()))})
	for _, g := range sides {
		if p == 2 {
			offerFieldHunt(j, g)
		}
		n := float64(g.FreeDim())
		if n < 2 {
			continue
		}
		t.method, t.aim, t.what = "pairing", descent, "the Cassels-Tate pairing for "+j.arrow(g.H.Isogeny)
		t.cost, t.why = n*(4*g.H.QuarticSeconds()+g.conicCost()), fmt.Sprintf("a group of dimension %d", g.Dim())
		if p == 3 {
			degree, size, err := g.H.NormField(ctx)
			if err != nil {
				return err
			}
			if t.cost = 0.1 * n; degree > 0 {
				t.cost, t.why = t.cost+2*fieldClassGroupCost(degree, size), "norm equations in "+fieldSize(degree, size)
			}
		}
		t.run = func(ctx context.Context) error {
			if err := g.pair(ctx, j); err != nil {
				return err
			}
			proof = j.bound(s.Bound()-sides[0].paired-sides[1].paired, Step{Assumes: assumes, after: proof, Facts: []Fact{{"degree", p}, {"pairing", g.paired}},
				Text: fmt.Sprintf("The Cassels-Tate pairing on the group of %s has rank %d", j.arrow(g.H.Isogeny), g.paired)})
			return nil
		}
		j.offer(t)
	}
	return nil
}
