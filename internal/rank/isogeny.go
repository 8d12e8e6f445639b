package rank

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/isogenydescent"
	"desc/internal/descent/pairing"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/normeq"
)

// isogenyDescent offers a descent for each isogeny of degree p <= 13. An isogeny of degree prime to p
// changes no group of order p, so it is enough to go through the curves that p-isogenies reach from E.
func isogenyDescent(_ context.Context, j *job) error {
	for _, p := range []int{2, 3, 5, 7, 11, 13} {
		what := fmt.Sprintf("the search for %d-isogenies", p)
		j.offer(task{method: methodIsogeny, what: what, aim: bounding, turn: isogenyTurn, run: func(ctx context.Context) error {
			class, err := j.curve().Class(ctx, p)
			if err != nil {
				return err
			}
			// These curves form a tree, so each isogeny or its dual ends one path.
			for _, to := range class[1:] {
				if err := offerKernelFields(ctx, j, to); err != nil {
					return err
				}
			}
			return nil
		}})
	}
	return nil
}

// side is the Selmer group of an isogeny over Q.
type side struct {
	*isogenydescent.Selmer
	*group
}

// offerKernelFields leads to the descent by the last isogeny of a path. That needs the fields of its kernel
// and of the dual's. Beyond degree 2, even writing them down can take a minute, so their size is predicted first.
func offerKernelFields(ctx context.Context, j *job, to ec.Member) error {
	phi := to.Path[len(to.Path)-1]
	if phi.Degree <= 3 {
		return offerSelmer(ctx, j, to)
	}
	dual, err := phi.Dual(ctx)
	if err != nil {
		return err
	}
	degree := 0
	for _, f := range []*ec.Isogeny{phi, dual} {
		if generator, err := f.KernelPoint(ctx); err != nil {
			return err
		} else if !generator.IsZero() {
			return offerSelmer(ctx, j, to) // the fields are Q and Q(zeta)
		}
		// The x of a generator has the degree of any factor, and its y at most twice that.
		factors, err := nf.Q.Factor(ctx, f.Kernel)
		if err != nil {
			return err
		}
		degree = max(degree, 2*factors[0].Poly.Degree())
	}
	size, err := cohom.FieldDigits(ctx, phi, degree)
	j.offer(task{method: methodIsogeny, curve: phi.Domain, aim: bounding, what: j.descentBy(phi),
		turn: isogenyTurn, cost: selmer.ClassGroupSeconds(degree, size), why: fieldSize(degree, size),
		run: func(ctx context.Context) error { return offerSelmer(ctx, j, to) }})
	return err
}

func (j *job) arrow(f *ec.Isogeny) string { return j.name(f.Domain) + " -> " + j.name(f.Codomain) }

func (j *job) descentBy(f *ec.Isogeny) string {
	return fmt.Sprintf("descent by the %d-isogeny %s", f.Degree, j.arrow(f))
}

func digits(n *big.Int) int { return len(new(big.Int).Abs(n).String()) }

func offerSelmer(ctx context.Context, j *job, to ec.Member) error {
	last := len(to.Path) - 1
	phi := to.Path[last]
	h, err := cohom.Of(ctx, phi)
	if err != nil {
		return err
	}
	t := task{method: methodIsogeny, curve: phi.Domain, aim: bounding, turn: isogenyTurn, what: j.descentBy(phi)}
	for _, order := range []*nf.Order{h.Order, h.Dual.Order} {
		degree, size := order.Field().Dim(), digits(order.Disc())
		if cost := selmer.ClassGroupSeconds(degree, size); cost > t.cost {
			t.cost, t.why = cost, fieldSize(degree, size)
		}
	}
	t.run = func(ctx context.Context) error {
		s, err := isogenydescent.Of(ctx, phi)
		if err != nil {
			return err
		}
		assumes, err := certify(ctx, j, s)
		if err != nil {
			return err
		}
		d := isogenyPair(to, &s.Group, &s.Dual.Group, s.H.Dual.Isogeny)
		d.torsion, d.assumes = s.KernelDim()+s.Dual.KernelDim(), assumes
		for i, s := range []*isogenydescent.Selmer{s, s.Dual} {
			offerIsogenyCoverings(j, &side{s, d.groups[i]})
			if d.groups[i].pairing, err = isogenyPairing(ctx, s); err != nil {
				return err
			}
		}
		return j.adopt(ctx, d)
	}
	j.offer(t)
	return nil
}

// certify proves the class groups behind a pair of Selmer groups, where the effort allows, and returns the
// hypotheses that remain.
func certify(ctx context.Context, j *job, s *isogenydescent.Selmer) (hypothesis.Set, error) {
	groups := []*isogenydescent.Selmer{s, s.Dual}
	for _, g := range groups {
		if !g.Assumes.Proved() && !j.mayCertify(digits(g.H.Order.Disc())) {
			return g.Assumes, nil
		}
	}
	for _, g := range groups {
		if _, err := g.Certified(ctx); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// isogenyPair returns the descent by the last isogeny on the path to a member, from its group and that of its dual.
func isogenyPair[C selmer.Class](to ec.Member, s, dual *selmer.Group[C], back *ec.Isogeny) *descent {
	last := len(to.Path) - 1
	phi := to.Path[last]
	groups := []*group{groupOf(s, to), groupOf(dual, ec.Member{Curve: phi.Domain, Path: to.Path[:last]})}
	groups[0].isogeny, groups[1].isogeny = phi, back
	return &descent{groups: groups}
}

func isogenyPairing(ctx context.Context, s *isogenydescent.Selmer) (*pairingPlan, error) {
	if s.FreeDim() < 2 || pairing.Supported(s.H) != nil {
		return nil, nil
	}
	seconds, why, err := pairingCost(ctx, s)
	return &pairingPlan{seconds: seconds, why: why, kernel: func(ctx context.Context, known fp.Matrix) (fp.Matrix, error) {
		table, err := pairing.Knowing(ctx, s, pairing.Default, known)
		if err != nil {
			return nil, err
		}
		return s.P.Kernel(table.Matrix), nil
	}}, err
}

// pairingCost predicts the cost of lifting a basis, which is a norm equation for each class.
func pairingCost(ctx context.Context, s *isogenydescent.Selmer) (cost float64, why string, err error) {
	p, n := int(s.H.P), float64(s.Dim())
	cost = 0.0003 * float64(p) * n * n
	switch {
	case p > 3:
		plan, err := pairing.PlanOf(ctx, s, nil)
		for _, size := range plan.Digits {
			cost, why = cost+selmer.ClassGroupSeconds(p, size), fieldSize(p, slices.Max(plan.Digits))
		}
		// Each class is evaluated at each bad prime, which takes 3 ms for p = 5 and 17 ms for p = 7.
		return cost + 1e-6*math.Pow(float64(p), 5)*n*float64(len(s.H.Primes)), why, err
	case normeq.Quick(ctx, s.H.Field()):
		return cost, "", nil
	}
	// The lattice is larger by a power of the discriminant, and so is the search in it.
	disc, _ := new(big.Int).Abs(s.H.Order.Disc()).Float64()
	return cost + n*disc*1e-6, "norm equations over " + fieldSize(2, digits(s.H.Order.Disc())), nil
}
