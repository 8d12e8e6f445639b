package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/descent/fielddescent"
	"desc/internal/model/coversearch"
)

// conicCost predicts the time for a point on a conic. Short vectors hold one if the discriminant of K has up to 5 digits.
// Beyond that it takes the class group of a quadratic extension, whose discriminant is a little more than the cube.
func conicCost(h *fielddescent.Cohomology) float64 {
	size := digits(h.Order.Disc())
	if size <= 5 {
		return 0
	}
	return fieldClassGroupCost(2*h.Field().Dim(), 3*size+4)
}

// fieldKernel computes the pairing modulo the classes of known points, which lie in its kernel.
func fieldKernel(s *fielddescent.Selmer) func(context.Context, fp.Matrix) (fp.Matrix, error) {
	return func(ctx context.Context, known fp.Matrix) (_ fp.Matrix, err error) {
		rest := s.Complement(slices.Concat(s.Torsion, known))
		if len(rest) < 2 { // an alternating pairing on a line is 0
			return slices.Concat(known, rest), nil
		}
		classes := make([]fielddescent.Class, len(rest))
		for i := range rest {
			if classes[i], err = s.Element(ctx, rest[i]); err != nil {
				return nil, err
			}
		}
		matrix, err := s.PairingOn(ctx, classes)
		if err != nil {
			return nil, err
		}
		return slices.Concat(known, s.P.Mul(s.P.Kernel(matrix), rest, s.Dim())), nil
	}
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
	offerClass := func(wait turn, purpose aim, degrees ...int) {
		j.offer(task{method: methodTwo, what: "the search for isogenies", aim: purpose, turn: wait, run: func(ctx context.Context) error {
			class, err := j.curve().Class(ctx, degrees...)
			for i := 1; i < len(class) && err == nil; i++ {
				if odd := slices.ContainsFunc(class[i].Path, func(f *ec.Isogeny) bool { return f.Degree > 2 }); odd == (purpose == search) {
					err = offerFieldTwo(ctx, j, class[i], purpose, degree, wait)
				}
			}
			return err
		}})
	}
	if degree < 3 {
		offerClass(fieldIsogenousTwoTurn, either, 2)
	}
	offerClass(fieldOddClassTurn, search, 2, 3, 5, 7)
	return offerFieldTwo(ctx, j, j.home(), either, degree, twoTurn)
}

func offerFieldTwo(ctx context.Context, j *job, on ec.Member, purpose aim, degree int, wait turn) error {
	t := task{method: methodTwo, curve: on.Curve, what: "2-descent on " + j.name(on.Curve), aim: purpose, turn: wait}
	plan := t
	plan.run = func(ctx context.Context) error {
		h, err := fielddescent.OfTwo(ctx, on.Curve)
		if err == nil {
			offerGroup(j, t, h, func(ctx context.Context, s *fielddescent.Selmer) error {
				g, n := groupOf(&s.Group, on), float64(s.Bound()-len(j.points))
				seconds := 2*n*n*h.QuarticSeconds() + n*(n+1)/2*conicCost(h)
				g.pairing = &pairingPlan{seconds: seconds, atOnce: n < 2, kernel: fieldKernel(s)}
				coverings := fieldCoverings(g, s)
				j.huntTwoCoverings(coversearch.FirstSeconds(coverings.seconds), coverings)
				return j.adopt(ctx, &descent{groups: []*group{g}, torsion: h.KernelDim(), assumes: s.Assumes})
			})
		}
		return err
	}
	return offerFields(ctx, j, plan, degree)
}

// fieldIsogenyDescent offers a descent for each isogeny of degree 2 or 3 between the curves that those of that degree reach.
func fieldIsogenyDescent(_ context.Context, j *job) error {
	for _, p := range []int{2, 3} {
		t := task{method: methodIsogeny, what: fmt.Sprintf("the search for %d-isogenies", p), aim: bounding, turn: fieldIsogenyTurn * turn(p)}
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
	phi := to.Path[len(to.Path)-1]
	t.curve, t.what = phi.Domain, j.descentBy(phi)
	plan := t
	plan.run = func(ctx context.Context) error {
		h, err := fielddescent.OfIsogeny(ctx, phi)
		if err == nil {
			offerGroup(j, t, h, func(ctx context.Context, s *fielddescent.Selmer) error {
				return useIsogenySelmer(ctx, j, to, s)
			})
		}
		return err
	}
	return offerFields(ctx, j, plan, phi.Degree-1)
}

func useIsogenySelmer(ctx context.Context, j *job, to ec.Member, s *fielddescent.Selmer) error {
	d := isogenyPair(to, &s.Group, &s.Dual.Group, s.H.Dual.Isogeny)
	d.torsion, d.assumes = s.H.KernelDim()+s.H.Dual.KernelDim(), s.BoundAssumes()
	for i, s := range []*fielddescent.Selmer{s, s.Dual} {
		g, n := d.groups[i], float64(s.FreeDim())
		g.pairing = &pairingPlan{seconds: n * (4*s.H.QuarticSeconds() + conicCost(s.H)), kernel: fieldKernel(s)}
		if s.P == 2 {
			j.huntIsogenyCoverings(fieldCoverings(g, s))
			continue
		}
		degree, size, err := s.H.NormField(ctx)
		if err != nil {
			return err
		}
		g.pairing.seconds = 0.1 * n
		if degree > 0 {
			g.pairing.seconds += 2 * fieldClassGroupCost(degree, size)
			g.pairing.why = "norm equations in " + fieldSize(degree, size)
		}
	}
	return j.adopt(ctx, d)
}
