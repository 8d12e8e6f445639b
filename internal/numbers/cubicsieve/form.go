package cubicsieve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// form is the binary cubic form F of a maximal order, with the coefficient of a^3 first.
//
// Let theta be a root of F(x, 1). For coprime a and b, the ideal of a - b theta is the fixed ideal (1, theta) times
// one of norm |F(a, b)|. The prime ideals of degree 1 above p are the roots of F modulo p, and only the one at
// (a : b) divides that ideal.
type form struct {
	coeffs [4]*big.Int
	omega  nf.Elem // theta times the first coefficient, which is an algebraic integer
}

// formOf follows Delone and Faddeev. On a basis 1, u, v for which uv is rational, u^2 = bu - av and v^2 = du - cv
// up to integers. Then F has the coefficients a, b, c and d, and u = -a theta. A reduced basis gives a small form.
func formOf(order *nf.Order) (*form, error) {
	basis := order.Basis()
	u, v := basis[1], basis[2]
	cross := func(x, y nf.Elem) nf.Elem {
		p, q := x.In(order.Field()).Coeffs(), y.In(order.Field()).Coeffs()
		return p[1].Mul(q[2]).Sub(p[2].Mul(q[1]))
	}
	area := cross(u, v)
	onU := func(x nf.Elem) nf.Elem { return cross(x, v).Div(area) }
	onV := func(x nf.Elem) nf.Elem { return cross(u, x).Div(area) }
	u, v = u.Sub(onV(u.Mul(v))), v.Sub(onU(u.Mul(v)))
	a, b, c, d := onV(u.Square()).Neg(), onU(u.Square()), onV(v.Square()).Neg(), onU(v.Square())
	hessian := b.Square().Sub(a.Mul(c).Times(3)).Mul(c.Square().Sub(b.Mul(d).Times(3))).Times(4)
	disc := hessian.Sub(b.Mul(c).Sub(a.Mul(d).Times(9)).Square()).Over(3)
	if nf.Denominator(a, b, c, d).BitLen() > 1 || !disc.Equal(nf.Big(order.Disc())) || !(nf.Poly{d, c, b, a}).Eval(u.Neg().Div(a)).IsZero() {
		return nil, fault.New(fault.Internal, "found no cubic form for the field where %s", order.Field().Relations())
	}
	return &form{[4]*big.Int{a.Num(), b.Num(), c.Num(), d.Num()}, u.Neg()}, nil
}

// pair is (a, b), which stands for a - b theta.
type pair [2]int

func (f *form) at(x pair) *big.Int {
	a, b := arith.Int(x[0]), arith.Int(x[1])
	value, power, term := new(big.Int), big.NewInt(1), new(big.Int)
	for _, c := range f.coeffs {
		value.Add(value.Mul(value, a), term.Mul(c, power))
		power.Mul(power, b)
	}
	return value
}

// product multiplies the integers f0 (a - b theta) = f0 a - b omega, where omega^3 + f1 omega^2 + f0 f2 omega + f0^2 f3 = 0.
func (f *form) product(pairs []pair) nf.Elem {
	c := f.coeffs
	minimal := [3]*big.Int{arith.Mul(arith.Mul(c[0], c[0]), c[3]), arith.Mul(c[0], c[2]), c[1]}
	x := [3]*big.Int{arith.Int(1), arith.Int(0), arith.Int(0)}
	for _, p := range pairs {
		a, b, lower, top := arith.Mul(c[0], arith.Int(p[0])), arith.Int(p[1]), arith.Int(0), x[2]
		for i, coefficient := range x {
			x[i] = arith.Sub(arith.Mul(a, coefficient), arith.Mul(b, arith.Sub(lower, arith.Mul(top, minimal[i]))))
			lower = coefficient
		}
	}
	return nf.Poly(nf.Each(x[:], nf.Big)).Eval(f.omega)
}

// skew returns the ratio of |a| to |b| at which the terms of the form are best balanced.
func (f *form) skew() float64 {
	best, least := 0.0, math.Inf(1)
	for k := -40.0; k <= 40; k++ {
		size := 0.0
		for i, c := range f.coeffs {
			size = max(size, float64(c.BitLen())+k*(1.5-float64(i)))
		}
		if size < least {
			best, least = k, size
		}
	}
	return math.Ldexp(1, int(best))
}

// ideal is a prime ideal of degree 1: a root of the form modulo p.
type ideal struct {
	p, root  int // root is a/b, or p for b = 0
	ramifies int // the multiplicity of the root, which is the exponent of the ideal in p
}

// residue returns a linear form in the pair, modulo p, that vanishes at the root.
func (q ideal) residue(x pair) int {
	if q.root == q.p {
		return int(word.Residue(x[1], uint64(q.p)))
	}
	return int(word.Residue(x[0]-q.root*(x[1]%q.p), uint64(q.p)))
}

// above returns the ideals of degree 1 above a prime below 2^31.
func (f *form) above(ctx context.Context, p int) (ideals []ideal, err error) {
	c := nf.Each(f.coeffs[:], func(n *big.Int) int { return arith.Residue(n, p) })
	infinite := slices.IndexFunc(c, func(n int) bool { return n != 0 })
	if infinite > 0 {
		ideals, c = append(ideals, ideal{p, p, infinite}), c[infinite:]
	}
	if len(c) == 1 {
		return ideals, nil
	}
	roots, err := pari.RootsMod(ctx, []*big.Int{f.coeffs[3], f.coeffs[2], f.coeffs[1], f.coeffs[0]}, arith.Int(p))
	for _, root := range roots {
		// Divide by x - root, by Horner's rule, for as long as nothing is left over.
		q := ideal{p, int(root.Int64()), -1}
		for rest, left := slices.Clone(c), 0; left == 0; q.ramifies++ {
			for i := 1; i < len(rest); i++ {
				rest[i] = (rest[i] + rest[i-1]*q.root) % p
			}
			rest, left = rest[:len(rest)-1], rest[len(rest)-1]
		}
		ideals = append(ideals, q)
	}
	return ideals, err
}

// degreeLeft returns the degree of the one other ideal above a prime, or 0 if there is none.
func degreeLeft(ideals []ideal) int {
	degree := 3
	for _, q := range ideals {
		degree -= q.ramifies
	}
	return degree
}

// norms returns the norms of all the ideals above a prime, given those of degree 1.
func norms(p int, ideals []ideal) []float64 {
	all := slices.Repeat([]float64{float64(p)}, len(ideals))
	if degree := degreeLeft(ideals); degree > 0 {
		all = append(all, math.Pow(float64(p), float64(degree)))
	}
	return all
}
