package mazurtate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/numbers/qform"
	"desc/internal/rank"
)

// MordellWeil is a basis of a torsion-free E(K), for a real quadratic K and a minimal model E over Q.
type MordellWeil struct {
	E       *ec.Curve
	Field   qform.Order // the maximal order
	Basis   []ec.Point
	Assumes hypothesis.Set

	twist *ec.Curve
	sha   lazy.Value[*big.Int]
}

var twistSlot lazy.Slots[string, *ec.Curve]

// twistOf keeps the twist with its curve, and so the generators that are kept with the twist.
func twistOf(e *ec.Curve, d *big.Int) (*ec.Curve, error) {
	return twistSlot.Get(&e.Memo, d.String(), func() (*ec.Curve, error) { return mordell.Twist(e, nf.Big(d)) })
}

var (
	boundsSlot  lazy.Slot[*rank.Result]
	latticeSlot lazy.Slot[mordell.Lattice]
)

// effort reaches the Heegner points of twists whose generators have heights of a few hundred.
const effort = 2

// rankOf keeps the bounds with the curve, unless known points may improve them.
func rankOf(ctx context.Context, e *ec.Curve, known []ec.Point) (*rank.Result, error) {
	compute := func() (*rank.Result, error) { return rank.Of(ctx, e, rank.Options{Points: known, Effort: effort}) }
	if len(known) > 0 {
		return compute()
	}
	return boundsSlot.Get(&e.Memo, compute)
}

// newMordellWeil finds E(K), after checking that it is torsion free and that its eigenspaces have one
// positive rank. If points are given they must be a basis, and are kept. Otherwise the basis ends with one of E(Q).
func newMordellWeil(ctx context.Context, e *ec.Curve, field qform.Order, given []ec.Point) (*MordellWeil, error) {
	twist, err := twistOf(e, field.D)
	if err != nil {
		return nil, err
	}
	g := &MordellWeil{E: e, Field: field, twist: twist}
	// Torsion of odd order splits into the eigenspaces, and a cubic with a root in K has one in Q.
	for _, side := range g.sides() {
		if t, err := side.curve.Torsion(ctx); err != nil {
			return nil, err
		} else if len(t.Points) > 1 {
			return nil, fault.New(fault.Value, "E(K) must be torsion free, but %s has %d rational torsion points", side.name, len(t.Points))
		}
	}
	for _, side := range g.sides() {
		if err := g.addSide(ctx, side, slices.DeleteFunc(seq.Map(given, side.project), ec.Point.IsZero)); err != nil {
			return nil, err
		}
	}
	if err := g.saturateAtTwo(ctx); err != nil || given == nil {
		return g, err
	}
	return g, g.adopt(ctx, given)
}

// addSide puts a basis of an eigenspace in front of the basis so far.
func (g *MordellWeil) addSide(ctx context.Context, s side, known []ec.Point) error {
	r, err := rankOf(ctx, s.curve, known)
	switch plus := len(g.Basis); {
	case err != nil:
		return err
	case plus == 0 && r.Upper == 0:
		return fault.New(fault.Value, "the conjecture needs r+ = r- > 0, but E(Q) has rank 0")
	case plus > 0 && (r.Lower() > plus || r.Upper != rank.Unknown && r.Upper < plus):
		return fault.New(fault.Value, "the conjecture needs r+ = r-, but E has rank %d and its twist by D0 has %s", plus, r.Summary())
	case r.Lower() != r.Upper:
		return fault.New(fault.Undecided, "E(K) is not known: %s has %s. If you have a basis, pass it as points", s.name, r.Summary())
	}
	l, err := latticeSlot.Get(&s.curve.Memo, func() (mordell.Lattice, error) {
		return mordell.Saturate(ctx, s.curve, r.Points, mordell.DefaultBound)
	})
	g.Basis, g.Assumes = append(seq.Map(l.Basis, s.include), g.Basis...), g.Assumes.And(r.Assumes)
	if !l.Saturated {
		g.Assumes = g.Assumes.And(hypothesis.Saturation(l.Bound))
	}
	return err
}

// A side is an eigenspace of conjugation, as the rational points of a curve.
type side struct {
	name    string
	curve   *ec.Curve
	include func(ec.Point) ec.Point
	project func(ec.Point) ec.Point // P + conj P or P - conj P
}

func (g *MordellWeil) sides() []side {
	e, d, root := g.E, nf.Big(g.Field.D), g.Field.Root
	conjugate := func(p ec.Point) ec.Point { return p.Map(func(x nf.Elem) nf.Elem { return x.In(root.Field()).Conj() }) }
	return []side{{
		"E", e,
		func(p ec.Point) ec.Point { return p },
		func(p ec.Point) ec.Point { return e.Add(p, conjugate(p)).Map(nf.Elem.Lowest) },
	}, {
		"the twist of E by D0", g.twist,
		func(p ec.Point) ec.Point { return e.WithOrdinate(p.X.Div(d), p.Y.Times(2).Div(d.Mul(root))) },
		func(p ec.Point) ec.Point {
			if p = e.Add(p, e.Neg(conjugate(p))); p.IsZero() {
				return p
			}
			return ec.Point{X: p.X.Mul(d), Y: e.Ordinate(p).Mul(d).Mul(root).Over(2)}.Map(nf.Elem.Lowest)
		},
	}}
}

// saturateAtTwo completes the sum of the eigenspaces, which holds 2E(K), by halving sums of basis points.
// Once the later points are saturated, one more point makes the index at most 2.
func (g *MordellWeil) saturateAtTwo(ctx context.Context) error {
	for i := range slices.Backward(g.Basis) {
		later := g.Basis[i+1:]
		for subset := range 1 << len(later) {
			sum := g.Basis[i]
			for j, p := range later {
				if subset>>j&1 == 1 {
					sum = g.E.Add(sum, p)
				}
			}
			if half, err := g.half(ctx, sum); err != nil {
				return err
			} else if !half.IsZero() {
				g.Basis[i] = half
				break
			}
		}
	}
	return nil
}

// half returns the point of E(K) whose double is the affine point p, and O if there is none.
func (g *MordellWeil) half(ctx context.Context, p ec.Point) (ec.Point, error) {
	e, k := g.E, g.Field.Root.Field()
	numerator := nf.Poly{e.B8.Neg(), e.B6.Times(-2), e.B4.Neg(), nf.Int(0), nf.Int(1)} // of x(2R), over the cubic
	abscissas, err := k.Roots(ctx, numerator.Add(e.Cubic().Mul(nf.Poly{p.X.Neg()})))
	if err != nil {
		return ec.Point{}, err
	}
	for _, x := range abscissas {
		ordinates, err := k.Roots(ctx, nf.Poly{e.Cubic().Eval(x).Neg(), nf.Int(0), nf.Int(1)})
		if err != nil {
			return ec.Point{}, err
		}
		for _, y := range ordinates {
			if r := e.WithOrdinate(x, y); e.Add(r, r).Equal(p) {
				return r.Map(nf.Elem.Lowest), nil
			}
		}
	}
	return ec.Point{}, nil
}

const bits = 128

// regulator returns the determinant of the heights relative to K, which are twice the absolute ones.
// The eigenspaces are orthogonal, so the height of P is half the sum of those of P + conj P and P - conj P.
func (g *MordellWeil) regulator(ctx context.Context, points []ec.Point) (float64, error) {
	if len(points) == 0 {
		return 1, nil
	}
	gram := seq.Map(points, func(ec.Point) matrix.Vector { return slices.Repeat([]nf.Elem{nf.Int(0)}, len(points)) })
	for _, side := range g.sides() {
		heights, err := mordell.HeightMatrix(ctx, side.curve, seq.Map(points, side.project), bits)
		if err != nil {
			return 0, err
		}
		for i, row := range heights {
			for j, h := range row {
				exact, _ := h.Rat(nil)
				gram[i][j] = gram[i][j].Add(nf.Rat(exact).Over(2))
			}
		}
	}
	det, err := matrix.New(gram...).Det(ctx)
	if err != nil {
		return 0, err
	}
	value, _ := det.Rat().Float64()
	return value, nil
}

// adopt replaces the basis by the given points, after checking that they have the same regulator.
func (g *MordellWeil) adopt(ctx context.Context, points []ec.Point) error {
	if len(points) != len(g.Basis) {
		return fault.New(fault.Value, "E(K) has rank %d, but %d points were given as a basis", len(g.Basis), len(points))
	}
	regulators, err := each(ctx, [][]ec.Point{points, g.Basis}, g.regulator)
	if err != nil {
		return err
	}
	switch index := math.Round(math.Sqrt(math.Abs(regulators[0] / regulators[1]))); index {
	case 0:
		return fault.New(fault.Value, "the points are not a basis of E(K): they are dependent")
	case 1:
		g.Basis = points
		return nil
	default:
		return fault.New(fault.Value, "the points are not a basis of E(K): they generate a subgroup of index %.0f", index)
	}
}

// AnalyticSha returns the order that the conjecture of Birch and Swinnerton-Dyer gives Sha(E/K), when the
// bad primes split in K. Then both real places have the period of E, and each Tamagawa number counts twice.
func (g *MordellWeil) AnalyticSha(ctx context.Context) (*big.Int, error) {
	return g.sha.Get(func() (*big.Int, error) { return g.analyticSha(ctx) })
}

func (g *MordellWeil) analyticSha(ctx context.Context) (*big.Int, error) {
	const bits = 48
	regulator, err := g.regulator(ctx, g.Basis)
	if err != nil {
		return nil, err
	}
	period, err := mordell.Period(ctx, g.E, bits)
	if err != nil {
		return nil, err
	}
	omega, _ := period.Float64()
	d, _ := g.Field.D.Float64()
	sha := math.Sqrt(d) / (omega * omega * regulator)
	for _, side := range g.sides() {
		order, coefficient, err := mordell.AnalyticRank(ctx, side.curve, bits)
		if err != nil {
			return nil, err
		} else if order != len(g.Basis)/2 {
			return nil, fault.New(fault.Undecided, "%s has rank %d, but its L-series seems to vanish to order %d", side.name, len(g.Basis)/2, order)
		}
		leading, _ := coefficient.Float64()
		sha *= leading
	}
	bad, err := g.E.Reductions(ctx)
	for _, r := range bad {
		sha /= float64(r.Tamagawa * r.Tamagawa)
	}
	root := math.Round(math.Sqrt(sha))
	if err == nil && !(root >= 1 && math.Abs(sha/(root*root)-1) < 1e-6) {
		err = fault.New(fault.Internal, "the analytic order of Sha of %s over Q(sqrt(%s)) came to %g, which is not a square", g.E, g.Field.D, sha)
	}
	return arith.Pow(arith.Int(int(root)), 2), err
}
