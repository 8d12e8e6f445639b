package certificate

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/twodescent"
	"desc/internal/model/quartic"
	"desc/internal/rank/checker"
)

// twoSelmer offers the 2-Selmer group with its pairing, on the curves that 2-isogenies reach.
func (c *chooser) twoSelmer(ctx context.Context) error {
	var bases []plan // each bounds the 2-Selmer group of its curve
	for _, d := range c.edges {
		if d.curve.P != 2 {
			continue
		}
		for _, d := range []edge{*d, d.reversed()} {
			d.isogenous.rows = nil
			if !slices.ContainsFunc(bases, func(p plan) bool { return p.on.Curve.Equal(d.on.Curve) }) {
				bases = append(bases, d.plan())
			}
		}
	}
	if len(bases) == 0 {
		base, err := c.cubicField(ctx)
		if err != nil {
			return err
		}
		c.offer(base)
		bases = []plan{base}
	}
	// The group that is smallest is the quickest to pair, and the likeliest to have no element of order 4 in Sha.
	slices.SortStableFunc(bases, func(a, b plan) int { return cmp.Compare(a.bound, b.bound) })
	for _, base := range bases {
		if c.satisfied() {
			break
		}
		if err := c.forgive(ctx, c.pairQuartics(ctx, base)); err != nil {
			return err
		}
	}
	return nil
}

// pairQuartics offers a plan again, with quartics on which the pairing is not degenerate.
func (c *chooser) pairQuartics(ctx context.Context, base plan) error {
	s, err := twodescent.SelmerOf(ctx, base.on.Curve)
	if err != nil {
		return err
	}
	points, err := c.pointsOn(ctx, base.on)
	if err != nil {
		return err
	}
	known, err := s.Images(ctx, points)
	if err != nil {
		return err
	}
	if err := c.afford("the pairing on the 2-Selmer group", twodescent.PairingSeconds(s.Curve, s.FreeDim()-len(points))); err != nil {
		return err
	}
	kernel, err := s.Kernel(ctx, known)
	if err != nil {
		return err
	}
	classes := s.P.Span(slices.Concat(s.Torsion, kernel)).Extend(fp.Identity(s.Dim()))
	if len(classes) == 0 {
		return nil
	}
	c.offer(plan{bound: base.bound - len(classes), on: base.on,
		write: func(ctx context.Context, w *checker.Certificate) (*ec.Curve, error) {
			model, err := base.write(ctx, w)
			if err == nil {
				w.Quartics, err = quarticsOf(ctx, s, classes, model)
			}
			return model, err
		}})
	return nil
}

// pointsOn returns the images of the points of the result on a member of the class.
func (c *chooser) pointsOn(ctx context.Context, member ec.Member) ([]ec.Point, error) {
	m, err := c.result.Curve.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	points := seq.Map(c.result.Points, m.Apply)
	for _, f := range member.Path {
		points = seq.Map(points, f.Apply)
	}
	return points, nil
}

// quarticsOf returns the witnesses for the pairing between some classes of a Selmer group.
func quarticsOf(ctx context.Context, s *twodescent.Selmer, classes fp.Matrix, model *ec.Curve) (*checker.Quartics, error) {
	// The minimal quartics all have the invariants of this model, or those of the minimal model itself.
	level := completed(s.Curve)
	i, j := level.C4.Over(16), level.C6.Over(32)
	algebra, err := nf.Split(ctx, nf.Poly{j, i.Times(-3), zero, one}, "t")
	if err != nil {
		return nil, err
	}
	pencil := quarticPencil{s, level, algebra}
	forms, primes := make([]markedQuartic, len(classes)), arith.Union(s.H.Primes, seq.Map([]int{2, 3, 5, 7}, arith.Int))
	for n, class := range classes {
		if forms[n], err = pencil.quartic(ctx, class, n < len(classes)-1); err != nil {
			return nil, err
		}
		primes = arith.Union(primes, forms[n].primes)
	}
	scale, err := scaleOf(ctx, level.C4, level.C6, model)
	if err != nil {
		return nil, err
	}
	w := &checker.Quartics{Scale: ratOf(scale), Primes: seq.Map(primes, checker.IntOf)}
	for n, g := range forms {
		witness := checker.Quartic{G: [5]checker.Int(leadingFirst(g.G, 4))}
		var gammas []nf.Poly
		for m, earlier := range forms[:n] {
			third, err := pencil.quartic(ctx, s.P.Combine(fp.Vector{1, 1}, fp.Matrix{classes[n], classes[m]}, s.Dim()), false)
			if err != nil {
				return nil, err
			}
			u, isSquare, err := algebra.Sqrt(ctx, third.form[2].Div(g.form[2].Mul(earlier.form[2])))
			if !isSquare {
				return nil, cmp.Or(err, fault.New(fault.Internal, "%s is not the sum of %s and %s", third, g, earlier))
			}
			witness.U = append(witness.U, tripleOf(primitive(coordinates(u))))
			gamma := seq.Map(g.form, func(a nf.Elem) nf.Elem { return coordinates(nf.Product(a, u, earlier.form[2]))[2] })
			gammas = append(gammas, nf.Poly{}.Add(gamma))
		}
		xs, err := localPoints(ctx, g.Quartic, primes, gammas...)
		if err != nil {
			return nil, err
		}
		witness.Local = seq.Map(xs, ratOf)
		w.Forms = append(w.Forms, witness)
	}
	return w, nil
}

// coordinates returns the three coefficients of an element of a cubic algebra.
func coordinates(a nf.Elem) []nf.Elem { return seq.Map([]int{0, 1, 2}, nf.Poly(a.Coeffs()).Coeff) }

// A quarticPencil gives the quartics of a Selmer group with the invariants of one model.
type quarticPencil struct {
	*twodescent.Selmer
	level   *ec.Curve
	algebra *nf.Etale // t^3 = 3It - J
}

// A markedQuartic has a first coefficient other than 0, and a form H whose first coefficient is a unit.
type markedQuartic struct {
	*quartic.Quartic
	form   []nf.Elem  // H, with the coefficient of z^2 first
	primes []*big.Int // of the first coefficient, if they were asked for
}

// quartic returns that of a class. With factored, its first coefficient is one that is easy to factor.
func (p quarticPencil) quartic(ctx context.Context, class fp.Vector, factored bool) (markedQuartic, error) {
	q, err := p.Covering(ctx, class)
	if err != nil {
		return markedQuartic{}, err
	}
	u, err := scaleOf(ctx, q.C4, q.C6, p.level)
	if err != nil {
		return markedQuartic{}, err
	}
	g := q.G.Scale(u.Square().Inv())
	for n := 0; ; n++ {
		// This change of variables makes g(n) the first coefficient.
		shifted := g.Compose(nf.Ints(n, 1))
		moved := nf.Poly(seq.Map([]int{4, 3, 2, 1, 0}, shifted.Coeff))
		a, b, c, d := moved[4], moved[3], moved[2], moved[1]
		marked := markedQuartic{form: []nf.Elem{
			p.algebra.FromCoeffs(c.Square().Times(4).Sub(b.Mul(d).Times(9)), c.Times(2), nf.Int(-2)),
			p.algebra.FromCoeffs(b.Mul(c).Times(6).Sub(a.Mul(d).Times(36)), b.Times(6), zero),
			p.algebra.FromCoeffs(b.Square().Times(9).Sub(a.Mul(c).Times(24)), a.Times(12), zero),
		}}
		if a.IsZero() || !marked.form[2].IsUnit() {
			continue
		}
		if factored {
			if easy, err := isEasyToFactor(ctx, a.Num(), p.H.Primes); err != nil {
				return marked, err
			} else if !easy {
				continue
			}
			if marked.primes, err = p.Curve.Primes.Support(ctx, a.Num()); err != nil {
				return marked, err
			}
		}
		marked.Quartic, err = quartic.New(moved, p.Curve.Primes)
		return marked, err
	}
}

// isEasyToFactor reports whether n is short or prime, once the given primes and the small ones are taken out.
func isEasyToFactor(ctx context.Context, n *big.Int, known []*big.Int) (bool, error) {
	small, err := arith.PrimesBetween(ctx, arith.Int(2), arith.Int(1000))
	if err != nil {
		return false, err
	}
	_, rest := arith.Divide(n, arith.Union(known, small))
	return rest.BitLen() <= 100 || new(big.Int).Abs(rest).ProbablyPrime(0), nil
}
