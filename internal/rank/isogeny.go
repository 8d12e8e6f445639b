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
	"desc/internal/numbers/normeq"
)

// isogenyCost puts descent by isogeny after a 2-descent on a small curve, which settles more often.
const isogenyCost = 0.02

// isogenyDescent offers a descent for each isogeny of degree p <= 13. An isogeny of degree prime to p
// changes no group of order p, so it is enough to go through the curves that p-isogenies reach from E.
func isogenyDescent(_ context.Context, j *job) error {
	for _, p := range []int{2, 3, 5, 7, 11, 13} {
		what := fmt.Sprintf("the search for %d-isogenies", p)
		j.offer(task{method: "isogeny descent", what: what, aim: descent, cost: isogenyCost, run: func(ctx context.Context) error {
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

// edge is the descent by an isogeny and its dual.
type edge struct {
	sides   [2]*side
	bound   int // less the ranks of the pairings that are known
	assumes hypothesis.Set
	proof   []int // the steps that give the bound
}

// side is the Selmer group of one isogeny of an edge.
type side struct {
	*isogenydescent.Selmer
	to    ec.Member      // the codomain, whose points the group receives
	table *pairing.Table // nil until it is computed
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
	t := task{method: "isogeny descent", curve: phi.Domain, aim: descent, cost: isogenyCost, what: j.descentBy(phi)}
	for _, order := range []*nf.Order{h.Order, h.Dual.Order} {
		degree, size := order.Field().Dim(), digits(order.Disc())
		if cost := isogenyCost + classGroupCost(degree, size); cost > t.cost {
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
		from := ec.Member{Curve: phi.Domain, Path: to.Path[:last]}
		d := &edge{sides: [2]*side{{Selmer: s, to: to}, {Selmer: s.Dual, to: from}}, bound: s.Bound(), assumes: assumes}
		d.proof = j.bound(d.bound, Step{Method: t.method, Curve: phi.Domain, Assumes: d.assumes, final: d.final(),
			Facts: []Fact{{"degree", phi.Degree}, {"selmer", s.Dim()}, {"selmer_dual", s.Dual.Dim()}},
			Text: fmt.Sprintf("The %d-isogeny %s and its dual have Selmer groups of dimensions %d and %d%s",
				phi.Degree, j.arrow(phi), s.Dim(), s.Dual.Dim(), torsionClause(s.KernelDim()+s.Dual.KernelDim()))})
		j.groups = append(j.groups, isogenyGroup(j, d))
		j.checks = append(j.checks, func(ctx context.Context) error { return d.check(ctx, j) })
		for _, side := range d.sides {
			offerIsogenyCoverings(j, side)
			if err := offerPairing(ctx, j, d, side); err != nil {
				return err
			}
		}
		return nil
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

func torsionClause(dim int) string {
	if dim == 0 {
		return ""
	}
	return fmt.Sprintf(", of which torsion accounts for %d", dim)
}

// unpaired returns the largest rank that the pairing can have, if it is not known. It is alternating,
// and has the torsion in its kernel.
func (s *side) unpaired() int {
	if s.table != nil {
		return 0
	}
	return s.FreeDim() / 2 * 2
}

// room returns the most by which computing the pairing can lower the bound.
func (s *side) room() int {
	if pairing.Supported(s.H) != nil {
		return 0
	}
	return s.unpaired()
}

func (d *edge) final() bool { return d.sides[0].unpaired()+d.sides[1].unpaired() == 0 }

// paired returns the rank of the pairing, or 0 if it is not known.
func (s *side) paired() int {
	if s.table == nil {
		return 0
	}
	return s.H.P.Rank(s.table.Matrix)
}

func offerPairing(ctx context.Context, j *job, d *edge, s *side) error {
	if s.room() == 0 {
		return nil
	}
	phi := s.H.Isogeny
	t := task{method: "isogeny pairing", curve: phi.Domain, aim: descent,
		what:   fmt.Sprintf("the Cassels-Tate pairing for the %d-isogeny %s", phi.Degree, j.arrow(phi)),
		useful: func() bool { return d.bound-d.sides[0].room()-d.sides[1].room() < j.upper }}
	var err error
	if t.cost, t.why, err = pairingCost(ctx, s.Selmer); err != nil {
		return err
	}
	t.run = func(ctx context.Context) (err error) {
		var known fp.Matrix
		if s.P > 3 {
			if known, err = s.knownClasses(ctx, j); err != nil {
				return err
			}
		}
		if s.table, err = pairing.Knowing(ctx, s.Selmer, pairing.Default, known); err != nil {
			s.table = nil
			return err
		}
		d.bound -= s.paired()
		proof := j.bound(d.bound, Step{Method: t.method, Curve: phi.Domain, Assumes: d.assumes, final: d.final(), after: d.proof,
			Facts: []Fact{{"degree", phi.Degree}, {"selmer", s.Dim()}, {"pairing", s.paired()}},
			Text:  fmt.Sprintf("The Cassels-Tate pairing on the Selmer group of %s has rank %d", j.arrow(phi), s.paired())})
		if s.paired() > 0 {
			d.proof = proof
		}
		return nil
	}
	j.offer(t)
	return nil
}

// pairingCost predicts the cost of lifting a basis, which is a norm equation for each class.
func pairingCost(ctx context.Context, s *isogenydescent.Selmer) (cost float64, why string, err error) {
	p, n := int(s.H.P), float64(s.Dim())
	cost = isogenyCost + 0.0003*float64(p)*n*n
	switch {
	case p > 3:
		plan, err := pairing.PlanOf(ctx, s, nil)
		for _, size := range plan.Digits {
			cost, why = cost+classGroupCost(p, size), fieldSize(p, slices.Max(plan.Digits))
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

// knownClasses returns the coordinates of the points found so far.
func (s *side) knownClasses(ctx context.Context, j *job) (fp.Matrix, error) {
	points, err := j.pointsOn(ctx, s.to)
	if err != nil {
		return nil, err
	}
	return s.Images(ctx, points)
}

// check confirms that the points lie in both Selmer groups, and in the kernels of the pairings.
func (d *edge) check(ctx context.Context, j *job) error {
	for _, s := range d.sides {
		images, err := s.knownClasses(ctx, j)
		if err == nil && s.table != nil {
			err = s.CheckPairing(s.table.Matrix, images)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isogenyGroup describes Sha(E)[phi] + Sha(F)[dual], which holds Sha[p] of either curve as an extension.
func isogenyGroup(j *job, d *edge) shaGroup {
	s := d.sides[0]
	phi := s.H.Isogeny
	// The 2-Selmer group tells more of Sha than a 2-isogeny that the proof does not need.
	matters := func() bool { return phi.Degree > 2 || slices.Contains(j.proof, d.proof[0]) }
	return shaGroup{p: phi.Degree, curve: phi.Domain, total: s.Bound(), assumes: d.assumes, matters: matters, describe: func(low, high int) string {
		kernel := func(s *side) string {
			return fmt.Sprintf("Sha(%s)[%s]", j.name(s.H.Isogeny.Domain), j.arrow(s.H.Isogeny))
		}
		if a, b := d.sides[0], d.sides[1]; high == a.paired()+b.paired() {
			return fmt.Sprintf("%s = %s and %s = %s", kernel(a), elementary(phi.Degree, a.paired()), kernel(b), elementary(phi.Degree, b.paired()))
		}
		return fmt.Sprintf("%s + %s has dimension %s over F_%d", kernel(d.sides[0]), kernel(d.sides[1]), between(low, high), phi.Degree)
	}}
}
