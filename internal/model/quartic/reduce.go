package quartic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
)

// Reduce returns the quartic with small coefficients that is equivalent under GL2(Z). Equivalent quartics
// give the same one.
func (q *Quartic) Reduce(ctx context.Context) (model.Arithmetic, error) {
	c, _ := chartOf(q.G)
	c, err := c.reduced(ctx)
	if err != nil {
		return nil, err
	}
	return q.Changed(c.change(nf.Int(1))), nil
}

// definite is the positive definite form a x^2 + b xz + c z^2.
type definite struct{ a, b, c *big.Int }

func (f definite) shifted(r *big.Int) definite {
	half := arith.Add(arith.Mul(f.a, r), f.b)
	return definite{f.a, arith.Add(half, arith.Mul(f.a, r)), arith.Add(arith.Mul(half, r), f.c)}
}

// reduced reduces the covariant by Gauss's algorithm.
func (c chart) reduced(ctx context.Context) (chart, error) {
	f, err := c.g.covariant(ctx)
	for ; err == nil; err = context.Cause(ctx) {
		r := new(big.Int).Div(arith.Sub(f.a, f.b), arith.Add(f.a, f.a)) // the integer nearest -b/2a
		if f, c = f.shifted(r), c.shifted(r); f.a.Cmp(f.c) <= 0 {
			return slices.MaxFunc(c.equallyReduced(f), compareForms), nil
		}
		f, c = definite{f.c, f.b, f.a}, c.swapped()
	}
	return c, err
}

// equallyReduced returns the charts on which the covariant is the reduced form f, up to the sign of b.
// There are more than two if |b| = a or a = c, which rounding may hide.
func (c chart) equallyReduced(f definite) []chart {
	const tieBits = 40
	tie := func(m, n *big.Int) bool { return arith.Sub(m, n).BitLen()+tieBits < f.a.BitLen() }
	if f.b.Sign() > 0 {
		c = c.mirrored()
	}
	// Now b <= 0. Each of these symmetries keeps the form, and together they generate all that do.
	var symmetries []func(chart) chart
	if tie(f.a, f.c) {
		symmetries = append(symmetries, chart.swapped)
	}
	if tie(f.a, new(big.Int).Abs(f.b)) {
		symmetries = append(symmetries, func(c chart) chart { return c.shifted(arith.Int(1)).mirrored() })
	}
	charts := []chart{c}
	for i := 0; i < len(symmetries)*3-1; i++ { // two reflections generate a group of order 6
		charts = append(charts, symmetries[i%len(symmetries)](charts[i]))
	}
	return append(charts, seq.Map(charts, chart.mirrored)...)
}

func compareForms(c, d chart) int {
	c, d = c.swapped(), d.swapped()
	return slices.CompareFunc(c.g[:], d.g[:], (*big.Int).Cmp)
}

// covariant returns a multiple of the covariant quadratic Q of Julia, which Cremona and Stoll reduce.
//
// Let h be the Hessian. For each root psi of f = X^3 - 3 I X - J, the form h - 4 psi g is a constant times
// the square of a quadratic, and Q^2 is the sum of the three |h - 4 psi g|/|f'(psi)|. If only psi is real, the
// other two terms are equal: the square of their numerator is (h + 2 psi g)^2 + 12 (psi^2 - 4I) g^2, and that of
// their denominator is 9 (psi^2 - I)(psi^2 - 4I). So the roots of g, which may be very close, are never needed.
func (g form) covariant(ctx context.Context) (definite, error) {
	q := withInvariants(g.poly())
	hessian := q.hessian()
	i, j := q.I.Num(), q.J.Num()
	disc := arith.Sub(arith.Mul(arith.Int(4), arith.Pow(i, 3)), arith.Mul(j, j))
	// Bits are lost where roots of f are close, and in reducing Q, whose skewness the size of g bounds.
	size, length := max((i.BitLen()+1)/2, (j.BitLen()+2)/3), 0
	for _, c := range g {
		length = max(length, c.BitLen())
	}
	closeness := max(0, 6*size-disc.BitLen())
	r := reals(2*length + 2*closeness + 96)
	psi, err := r.resolventRoot(ctx, i, j, disc.Sign() > 0, size, closeness)
	if err != nil {
		return definite{}, err
	}
	gap := func(x *big.Float, k int) *big.Float {
		return r.add(r.mul(x, x), r.integer(arith.Mul(arith.Int(-k), i)))
	} // x^2 - kI
	roots, spread := []*big.Float{psi}, gap(psi, 4)
	if disc.Sign() > 0 {
		width := r.new().Sqrt(r.times(-3, spread))
		roots = append(roots, r.times(-0.5, r.add(psi, width)), r.times(0.5, r.new().Sub(width, psi)))
	}
	at := func(x, z int) *big.Float {
		point := func(f nf.Poly) *big.Float { return r.integer(value(f, 4, nf.Int(x), nf.Int(z)).Num()) }
		g, h, sum := point(q.G), point(hessian), r.new()
		for _, root := range roots {
			term := r.new().Quo(r.add(h, r.times(-4, r.mul(root, g))), gap(root, 1))
			sum.Add(sum, term.Abs(term))
		}
		if disc.Sign() < 0 {
			mean := r.add(h, r.times(2, r.mul(psi, g)))
			norm := r.add(r.mul(mean, mean), r.times(12, r.mul(spread, r.mul(g, g))))
			sum.Add(sum, r.times(2, norm.Sqrt(norm.Quo(norm, r.mul(spread, gap(psi, 1))))))
		}
		return sum.Sqrt(sum)
	}
	a, c, sum := at(1, 0), at(0, 1), at(1, 1)
	shift := int(r) - max(a.MantExp(nil), c.MantExp(nil))
	round := func(x *big.Float) *big.Int {
		n, _ := r.new().SetMantExp(x, shift).Int(nil)
		return n
	}
	f := definite{a: round(a), c: round(c)}
	f.b = arith.Sub(round(sum), arith.Add(f.a, f.c))
	if arith.Mul(f.b, f.b).Cmp(arith.Mul(arith.Int(4), arith.Mul(f.a, f.c))) >= 0 {
		return f, fault.New(fault.Internal, "the covariant of %s is not definite", q)
	}
	return f, nil
}

// reals is arithmetic to a number of bits.
type reals uint

func (r reals) new() *big.Float                          { return new(big.Float).SetPrec(uint(r)) }
func (r reals) integer(n *big.Int) *big.Float            { return r.new().SetInt(n) }
func (r reals) add(x, y *big.Float) *big.Float           { return r.new().Add(x, y) }
func (r reals) mul(x, y *big.Float) *big.Float           { return r.new().Mul(x, y) }
func (r reals) times(c float64, x *big.Float) *big.Float { return r.mul(big.NewFloat(c), x) }

// resolventRoot returns the middle root of X^3 - 3iX - j if all three are real, and otherwise the real one.
// The roots are below 2^(size+1). Newton's method approaches the middle root steadily from the point of
// inflection, and the only real one from beyond it.
func (r reals) resolventRoot(ctx context.Context, i, j *big.Int, middle bool, size, closeness int) (*big.Float, error) {
	x, linear, constant := r.new(), r.integer(arith.Mul(arith.Int(-3), i)), r.integer(arith.Neg(j))
	if !middle {
		x.SetMantExp(r.integer(arith.Int(j.Sign())), size+1)
	}
	for context.Cause(ctx) == nil {
		square := r.mul(x, x)
		step := r.new().Quo(r.add(r.mul(x, r.add(square, linear)), constant), r.add(r.times(3, square), linear))
		x.Sub(x, step)
		// Rounding errors, over the least possible slope, stay below this.
		if step.Sign() == 0 || step.MantExp(nil) < size+closeness+16-int(r) {
			return x, nil
		}
	}
	return nil, context.Cause(ctx)
}
