package integral

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Pair is a solution [x, y].
type Pair [2]*big.Int

// Thue returns the integer solutions of F(x, y) = n in order, for a binary form F over Q in the given
// variables. The result rests on no hypothesis. An equation that may have infinitely many is refused.
func Thue(ctx context.Context, f poly.Poly, vars [2]string, n nf.Elem) ([]Pair, error) {
	if f.Degree() < 1 || !f.IsHomogeneous() {
		return nil, fault.New(fault.Value, "a Thue equation needs a homogeneous polynomial that is not constant, unlike %.200s", f)
	}
	at := func(x, y *big.Int) nf.Elem { return f.Eval(vars[:], []nf.Elem{nf.Big(x), nf.Big(y)}) }
	// libpari takes F(x, 1), which must keep the degree. Replacing y by y + kx sees to that.
	k := 0
	for at(arith.Int(1), arith.Int(k)).IsZero() {
		k++
	}
	x := poly.Var("x")
	g, _ := f.Substitute(vars[:], []poly.Poly{x, x.Scale(nf.Int(k)).Add(poly.Const(nf.Int(1)))}).Dense()
	if err := checkFinite(ctx, f, g, n); err != nil {
		return nil, err
	}
	den := nf.Big(nf.Denominator(append([]nf.Elem{n}, g...)...))
	rows, err := pari.Thue(ctx, nf.Each(g.Scale(den), nf.Elem.Num), n.Mul(den).Num())
	if err != nil {
		return nil, err
	}
	solutions := nf.Each(rows, func(row []*big.Int) Pair { return Pair{row[0], arith.Add(row[1], arith.Mul(row[0], arith.Int(k)))} })
	order := func(a, b Pair) int { return cmp.Or(a[0].Cmp(b[0]), a[1].Cmp(b[1])) }
	slices.SortFunc(solutions, order)
	// Check each solution, and that no small one is missing.
	const small = 6
	trials := slices.Clone(solutions)
	for i := range (2*small + 1) * (2*small + 1) {
		trials = append(trials, Pair{arith.Int(i/(2*small+1) - small), arith.Int(i%(2*small+1) - small)})
	}
	for _, p := range trials {
		if _, listed := slices.BinarySearchFunc(solutions, p, order); listed != at(p[0], p[1]).Equal(n) {
			return nil, fault.New(fault.Internal, "libpari is wrong about %v in the equation %s = %s", p, f, n)
		}
	}
	return slices.CompactFunc(solutions, func(a, b Pair) bool { return order(a, b) == 0 }), nil
}

// checkFinite refuses the equations to which Thue's theorem does not apply. Here g is F(x, 1), after a change
// of variables that keeps its degree.
func checkFinite(ctx context.Context, f poly.Poly, g nf.Poly, n nf.Elem) error {
	_, factors, err := poly.Factor(ctx, poly.Univariate(g, "x"), nf.Q)
	if err != nil {
		return err
	}
	if n.IsZero() {
		if slices.ContainsFunc(factors, func(p poly.Power) bool { return p.Base.Degree() == 1 }) {
			return fault.New(fault.Value, "%.200s = 0 has infinitely many solutions, as the form has a linear factor", f)
		}
		return nil
	}
	h, _ := factors[0].Base.Dense()
	if len(factors) == 1 && (h.Degree() == 1 || h.Degree() == 2 && h[1].Square().Sub(h[0].Mul(h[2]).Times(4)).Sign() > 0) {
		return fault.New(fault.Value, "%.200s = %s is no Thue equation: a power of a linear or indefinite quadratic form takes each of its values infinitely often", f, n)
	}
	return nil
}
