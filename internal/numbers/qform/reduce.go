package qform

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
)

// walker passes from form to neighbouring form in one discriminant.
type walker struct{ d, root *big.Int } // root is the integer part of sqrt(d), and 0 for d < 0

func newWalker(d *big.Int) walker {
	if d.Sign() < 0 {
		return walker{d, new(big.Int)}
	}
	return walker{d, new(big.Int).Sqrt(d)}
}

// step returns the right neighbour f(-y, x + sy) = (C, b, .), and s. It takes for b the greatest
// number that is -B modulo 2C and at most max(|C|, sqrt(D)).
func (w walker) step(f Form) (Form, *big.Int) {
	top, twice := w.root, new(big.Int).Lsh(f.C, 1)
	if f.C.CmpAbs(top) > 0 {
		top = new(big.Int).Abs(f.C)
	}
	b := arith.Sub(top, arith.Mod(arith.Add(top, f.B), twice))
	s := arith.Quo(arith.Add(b, f.B), twice)
	return Form{f.C, b, arith.Add(f.A, arith.Mul(s, arith.Sub(arith.Mul(f.C, s), f.B)))}, s
}

func (w walker) isReduced(f Form) bool {
	if w.d.Sign() < 0 {
		inner, outer := f.B.CmpAbs(f.A), f.A.Cmp(f.C)
		return inner <= 0 && outer <= 0 && (f.B.Sign() >= 0 || inner < 0 && outer < 0)
	}
	twice := new(big.Int).Lsh(f.A, 1)
	return f.B.Sign() > 0 && f.B.Cmp(w.root) <= 0 &&
		twice.CmpAbs(arith.Sub(w.root, f.B)) > 0 && twice.CmpAbs(arith.Add(w.root, f.B)) <= 0
}

// IsReduced reports whether |sqrt(D) - 2|A|| < B < sqrt(D); or, for D < 0, whether |B| <= A <= C,
// with B >= 0 in case of equality.
func (f Form) IsReduced() bool { return newWalker(f.Disc()).isReduced(f) }

// Reduce returns a reduced form that is equivalent to f under SL_2(Z).
func (f Form) Reduce() Form {
	for w := newWalker(f.Disc()); !w.isReduced(f); {
		f, _ = w.step(f)
	}
	return f
}

// Reduction returns f.Reduce(), with the matrix of SL_2(Z) that transforms f into it.
func (f Form) Reduction() (Form, Matrix) {
	steps := []Matrix{{arith.Int(1), arith.Int(0), arith.Int(0), arith.Int(1)}}
	for w := newWalker(f.Disc()); !w.isReduced(f); {
		next, s := w.step(f)
		f, steps = next, append(steps, stepMatrix(s))
	}
	return f, product(steps)
}

func stepMatrix(s *big.Int) Matrix { return Matrix{arith.Int(0), arith.Int(-1), arith.Int(1), s} }

// Walk visits the reduced forms in the class of f, starting at f.Reduce(). With each comes the s for
// which the substitution (x, y) -> (-y, x + sy) gives the next. A definite class has one, with s nil.
func (f Form) Walk(ctx context.Context, visit func(g Form, s *big.Int)) error {
	w, first := newWalker(f.Disc()), f.Reduce()
	if w.d.Sign() < 0 {
		visit(first, nil)
		return nil
	}
	g := first
	for range MaxCycle {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		next, s := w.step(g)
		visit(g, s)
		if g = next; g.Equal(first) {
			return nil
		}
	}
	return fault.New(fault.Limit, "the cycle of %.200s has more than %d forms", f, MaxCycle)
}

// Cycle returns the reduced forms in the class of f, each followed by its right neighbour.
func (f Form) Cycle(ctx context.Context) (cycle []Form, err error) {
	err = f.Walk(ctx, func(g Form, _ *big.Int) { cycle = append(cycle, g) })
	return cycle, err
}

// IsEquivalent reports whether the forms lie in one narrow class, or in one wide class.
func (f Form) IsEquivalent(ctx context.Context, g Form, narrow bool) (found bool, err error) {
	if f.Disc().Cmp(g.Disc()) != 0 {
		return false, nil
	}
	g = g.Reduce()
	opposite := g.Opposite()
	err = f.Walk(ctx, func(h Form, _ *big.Int) { found = found || h.Equal(g) || !narrow && h.Equal(opposite) })
	if found {
		return true, nil
	}
	return false, err
}

// Automorph returns [(t - Bu)/2, -Cu, Au, (t + Bu)/2] for the least positive solution of
// t^2 - D u^2 = 4. With -1 it generates the stabiliser of an indefinite form in SL_2(Z).
func (f Form) Automorph(ctx context.Context) (Matrix, error) {
	if f.Disc().Sign() < 0 {
		return Matrix{}, fault.New(fault.Value, "the definite form %.200s has no automorph of infinite order", f)
	}
	var steps []Matrix
	err := f.Walk(ctx, func(_ Form, s *big.Int) { steps = append(steps, stepMatrix(s)) })
	if err != nil {
		return Matrix{}, err
	}
	m := product(steps)
	t, u := arith.Add(m[0], m[3]), arith.Quo(m[2], f.Reduce().A)
	t, u = t.Abs(t), u.Abs(u)
	p := new(big.Int).Rsh(arith.Sub(t, arith.Mul(f.B, u)), 1)
	return Matrix{p, arith.Neg(arith.Mul(f.C, u)), arith.Mul(f.A, u), arith.Sub(t, p)}, nil
}

// product multiplies by halves, which keeps the factors of like size.
func product(list []Matrix) Matrix {
	if len(list) == 1 {
		return list[0]
	}
	m, n := product(list[:len(list)/2]), product(list[len(list)/2:])
	entry := func(i, j int) *big.Int { return arith.Add(arith.Mul(m[2*i], n[j]), arith.Mul(m[2*i+1], n[2+j])) }
	return Matrix{entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)}
}
