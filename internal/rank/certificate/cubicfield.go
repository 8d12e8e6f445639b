package certificate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
	"desc/internal/numbers/relations"
	"desc/internal/rank/checker"
)

// maxMinkowski is the largest bound that a certificate uses to do without GRH. That is for a field of 12 digits, and it
// takes a megabyte and a few seconds to check.
const maxMinkowski = 500_000

// cubicField plans the 2-descent on a curve with no point of order 2. Unlike the descent itself, the checker needs all
// the primes of the discriminant.
func (c *chooser) cubicField(ctx context.Context) (plan, error) {
	model, err := c.result.Curve.Minimal(ctx)
	if err != nil {
		return plan{}, err
	}
	e := model.To
	if _, err := fieldInReach(ctx, e); err != nil { // before any time goes into factoring
		return plan{}, err
	}
	bad, err := e.Support(ctx)
	if err != nil {
		return plan{}, err
	}
	k, err := fieldInReach(ctx, e)
	if err != nil {
		return plan{}, err
	}
	if err := c.afford("2-descent", k.GroupSeconds()); err != nil {
		return plan{}, err
	}
	g, err := k.Group(ctx)
	if err != nil {
		return plan{}, err
	}
	reach := 0.0
	if c.result.Assumes.Proved() {
		reach = maxMinkowski
	}
	return plan{bound: g.Upper, on: ec.Member{Curve: e},
		write: func(ctx context.Context, w *checker.Certificate) (_ *ec.Curve, err error) {
			w.CubicField, err = cubicFieldOf(ctx, g, arith.Union(bad, []*big.Int{arith.Int(2)}), reach)
			return completed(e), err
		}}, nil
}

// fieldInReach returns the cubic field of a curve, from the primes that are known, unless it is too large.
func fieldInReach(ctx context.Context, e *ec.Curve) (*cubicdescent.Field, error) {
	k, err := cubicdescent.Of(ctx, e)
	switch {
	case err != nil:
		return nil, err
	case k == nil:
		return nil, fault.New(fault.Undecided, "the descent by a 2-isogeny was left out")
	case k.Digits() > cubicdescent.MaxGroupDigits:
		return nil, fault.New(fault.Limit, "the cubic field has a discriminant of %d digits, and certificates go up to %d",
			k.Digits(), cubicdescent.MaxGroupDigits)
	}
	return k, nil
}

func wide(n zz.Int) checker.Int { return checker.IntOf(n.Big()) }

// cubicFieldOf writes the rows of a descent as the columns of a certificate. The x of the checker's monic cubic is four
// times that of the curve.
func cubicFieldOf(ctx context.Context, g *cubicdescent.Group, bad []*big.Int, reach float64) (*checker.CubicField, error) {
	m := [4]zz.Int{g.M[0].Times(4), g.M[1].Times(4), g.M[2], g.M[3]}
	w := &checker.CubicField{Form: [4]checker.Int(seq.Map(g.F[:], wide)), Substitution: [4]checker.Int(seq.Map(m[:], wide))}
	for p := range word.Primes(2, math.MaxInt32) {
		if len(g.AppendIdeals(nil, p)) == 0 {
			w.Inert = wide(zz.Of(int(p)))
			break
		}
	}
	var err error
	if w.Ramified, err = ramifiedOf(ctx, g.Field, bad); err != nil {
		return nil, err
	}
	base := baseOf(g)
	w.Base, w.Columns = seq.Map(base, checker.IntOf), columnsOf(g, base)

	points, err := g.LocalPoints(ctx)
	if err != nil {
		return nil, err
	}
	for _, point := range points {
		x, z := m[0].Mul(point.A).Add(m[1].Mul(point.B)), m[2].Mul(point.A).Add(m[3].Mul(point.B))
		w.Local = append(w.Local, checker.LocalX{Place: wide(point.P), X: ratOf(nf.Integer(x).Div(nf.Integer(z)))})
	}

	w.Bound = generatingBound(g.Field, reach)
	for p := range word.Primes(2, uint64(w.Bound)+1) {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		} else if arith.Contains(base, arith.Int(int(p))) {
			continue
		}
		for _, ideal := range g.AppendIdeals(nil, p) {
			pair, ok := g.Descend(ideal)
			if !ok {
				return nil, fault.New(fault.Undecided, "found no relation for a prime ideal above %d", p)
			}
			w.Steps = append(w.Steps, tripleOf(seq.Map([]int{int(p), pair.A, pair.B}, nf.Int)))
		}
	}
	return w, nil
}

func formOf(k *cubicdescent.Field) nf.Poly {
	return seq.Map([]zz.Int{k.F[3], k.F[2], k.F[1], k.F[0]}, nf.Integer)
}

// ramifiedOf returns the primes of the form's discriminant, with the multiple root at those that divide it twice.
func ramifiedOf(ctx context.Context, k *cubicdescent.Field, bad []*big.Int) ([]checker.Ramified, error) {
	var list []checker.Ramified
	f := formOf(k)
	powers, _ := arith.Divide(k.Disc.Big(), bad)
	for _, power := range powers {
		p := power.Base
		r := checker.Ramified{Prime: checker.IntOf(p)}
		if power.Exponent > 1 {
			roots, err := arith.RootsMod(ctx, seq.Map(f, nf.Elem.Num), p)
			if err != nil {
				return nil, err
			}
			r.Root = [2]checker.Int{intOf(one), intOf(zero)} // unless it is finite
			for _, root := range roots {
				if arith.Mod(f.Derivative().Eval(nf.Big(root)).Num(), p).Sign() == 0 {
					r.Root = [2]checker.Int{checker.IntOf(root), intOf(one)}
				}
			}
		}
		list = append(list, r)
	}
	return list, nil
}

// baseOf returns the special primes, and those that have a root and are no larger than the others of the rows.
func baseOf(g *cubicdescent.Group) []*big.Int {
	special, largest := seq.Map(g.Special, zz.Int.Big), uint64(0)
	for _, row := range g.Rows {
		for _, p := range row.Primes {
			if p > largest && !arith.Contains(special, arith.Int(int(p))) {
				largest = p
			}
		}
	}
	var ordinary []*big.Int
	for p := range word.Primes(2, largest+1) {
		if len(g.AppendIdeals(nil, p)) > 0 {
			ordinary = append(ordinary, arith.Int(int(p)))
		}
	}
	return arith.Union(special, ordinary)
}

// columnsOf returns the pairs of the rows. The checker takes only products of an even number of them, so it also gets
// the pair of x = infinity, whose class is trivial, if that is smooth.
func columnsOf(g *cubicdescent.Group, base []*big.Int) (columns [][2]checker.Int) {
	origin := primitive([]nf.Elem{nf.Integer(g.M[3]).Neg(), nf.Integer(g.M[2])})
	value := zero
	for i, c := range g.F {
		value = value.Add(nf.Product(nf.Integer(c), origin[0].Pow(3-i), origin[1].Pow(i)))
	}
	if _, rest := arith.Divide(value.Num(), base); rest.BitLen() == 1 {
		columns = append(columns, [2]checker.Int(seq.Map(origin, intOf)))
	}
	for _, row := range g.Rows {
		if row.Pair != (cubicdescent.Pair{}) {
			columns = append(columns, [2]checker.Int{wide(zz.Of(row.A)), wide(zz.Of(row.B))})
		}
	}
	return columns
}

// generatingBound returns Minkowski's bound if that is in reach, and otherwise one that serves under GRH.
func generatingBound(k *cubicdescent.Field, reach float64) int {
	divisor := 12.0
	if k.Disc.Sign() > 0 {
		divisor = 20
	}
	if minkowski := math.Sqrt(math.Abs(k.Disc.Float()) / divisor); minkowski <= reach {
		return int(minkowski) + 2
	}
	const margin = 0.01 // more than the checker's
	test := relations.NewGenerators(arith.LogAbs(k.Disc.Big())+margin, 3, 2+k.Disc.Sign())
	next := uint64(16)
	for p := range word.Primes(2, math.MaxInt32) {
		if p >= next {
			if next = p + p/32; test.Suffice(int(p)) {
				return int(p)
			}
		}
		roots, norm := len(k.AppendIdeals(nil, p)), float64(p)
		test.Add(slices.Repeat([]float64{norm}, roots)...)
		if roots < 2 && k.Disc.Residue(int(p)) != 0 {
			test.Add(math.Pow(norm, float64(3-roots)))
		}
	}
	return 0
}
