package integral

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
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
	rows, err := solveThue(ctx, g, n)
	if errors.Is(err, errLinearFactor) {
		return nil, fault.New(fault.Value, "%.200s = 0 has infinitely many solutions, as the form has a linear factor", f)
	} else if errors.Is(err, errPell) {
		return nil, fault.New(fault.Value, "%.200s = %s is no Thue equation: a power of a linear or indefinite "+
			"quadratic form takes each of its values infinitely often", f, n)
	} else if err != nil {
		return nil, err
	}
	solutions := seq.Map(rows, func(row []*big.Int) Pair { return Pair{row[0], arith.Add(row[1], arith.Mul(row[0], arith.Int(k)))} })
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

// These are the equations to which Thue's theorem does not apply.
var (
	errLinearFactor = errors.New("the form vanishes on a line")
	errPell         = errors.New("the form is a power of a linear or indefinite quadratic form")
)

// solveThue solves G(x, y) = n, where g = G(x, 1) has the degree of G.
func solveThue(ctx context.Context, g nf.Poly, n nf.Elem) (pari.Matrix, error) {
	factors, err := nf.Q.Factor(ctx, g)
	if err != nil {
		return nil, err
	}
	if n.IsZero() {
		if slices.ContainsFunc(factors, func(p nf.Factor) bool { return p.Poly.Degree() == 1 }) {
			return nil, errLinearFactor
		}
		return pari.Matrix{{arith.Int(0), arith.Int(0)}}, nil
	}
	// Write G = c H^e with H primitive and integral. Then H takes a value whose e-th power is n/c.
	h, e := g.Monic(), 1
	if len(factors) == 1 {
		h, e = factors[0].Poly, factors[0].Exponent
	}
	h = h.Scale(nf.Content(h...).Inv())
	if len(factors) == 1 && (h.Degree() == 1 || h.Degree() == 2 && discriminant(h).Sign() > 0) {
		return nil, errPell
	}
	value, ok, err := nf.Q.Root(ctx, n.Mul(h[h.Degree()].Pow(e)).Div(g[g.Degree()]), e)
	if !ok || !value.IsInt() {
		return nil, err
	}
	values := []nf.Elem{value}
	if e%2 == 0 {
		values = append(values, value.Neg())
	}
	var solutions pari.Matrix
	for _, m := range values {
		var rows pari.Matrix
		if len(factors) == 1 && h.Degree() == 2 {
			rows, err = representations(ctx, h, m)
		} else {
			rows, err = pari.Thue(ctx, seq.Map(h, nf.Elem.Num), m.Num())
		}
		if err != nil {
			return nil, err
		}
		solutions = append(solutions, rows...)
	}
	return solutions, nil
}

func discriminant(h nf.Poly) nf.Elem { return h[1].Square().Sub(h[0].Mul(h[2]).Times(4)) }
