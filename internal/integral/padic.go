package integral

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// A padic is unit p^v + O(p^precision). If it cannot be told from 0, then unit is 0 and v is the precision.
type padic struct {
	unit         *big.Int
	v, precision int
}

// padicField is Q_p, with the precision carried along. It notes when too little is left to go on.
type padicField struct {
	p      *big.Int
	digits int // the relative precision of the numbers that it is given
	powers map[int]*big.Int
	lost   bool
}

func newPadicField(p *big.Int, digits int) *padicField {
	return &padicField{p: p, digits: digits, powers: map[int]*big.Int{}}
}

func (k *padicField) power(n int) *big.Int {
	if k.powers[n] == nil {
		k.powers[n] = arith.Pow(k.p, n)
	}
	return k.powers[n]
}

// scaled returns n p^v + O(p^precision).
func (k *padicField) scaled(n *big.Int, v, precision int) *padic {
	if n = arith.Mod(n, k.power(max(0, precision-v))); n.Sign() == 0 {
		return &padic{n, precision, precision}
	}
	extra, unit := arith.Remove(n, k.p)
	return &padic{unit, v + extra, precision}
}

func (k *padicField) integer(n *big.Int) *padic {
	if n.Sign() == 0 {
		return k.scaled(n, 0, 2*k.digits)
	}
	v, unit := arith.Remove(n, k.p)
	return k.scaled(unit, v, v+k.digits)
}

func (k *padicField) rational(a nf.Elem) *padic { return k.Div(k.integer(a.Num()), k.integer(a.Den())) }

// over returns a/p^v as an integer, for v at most that of a.
func (k *padicField) over(a *padic, v int) *big.Int { return arith.Mul(a.unit, k.power(a.v-v)) }

func (k *padicField) Add(a, b *padic) *padic {
	v := min(a.v, b.v)
	return k.scaled(arith.Add(k.over(a, v), k.over(b, v)), v, min(a.precision, b.precision))
}

func (k *padicField) Sub(a, b *padic) *padic {
	return k.Add(a, &padic{arith.Neg(b.unit), b.v, b.precision})
}

func (k *padicField) Mul(a, b *padic) *padic {
	return k.scaled(arith.Mul(a.unit, b.unit), a.v+b.v, min(a.v+b.precision, b.v+a.precision))
}

func (k *padicField) Div(a, b *padic) *padic {
	if b.unit.Sign() == 0 {
		k.lost = true
		return a
	}
	digits := b.precision - b.v
	return k.Mul(a, &padic{new(big.Int).ModInverse(b.unit, k.power(digits)), -b.v, digits - b.v})
}

// Equal serves the multiples of a point of infinite order, whose coordinates agree only when a point is doubled.
func (k *padicField) Equal(a, b *padic) bool {
	k.lost = k.lost || a != b && k.Sub(a, b).unit.Sign() == 0
	return a == b
}

// logarithm returns the p-adic elliptic logarithm of a point of infinite order on an integral model. The product of
// the factors must take it into the kernel of reduction. Multiples by p then take it nearer to O, for as long as
// that costs less than the terms of the series that it saves.
func (k *padicField) logarithm(e *ec.Curve, point ec.Point, factors []int) *padic {
	a := seq.Map(e.Ainvs(), k.rational)
	law := grouplaw.Law[*padic]{K: k, A1: a[0], A2: a[1], A3: a[2], A4: a[3]}
	q, multiplier := grouplaw.Affine(k.rational(point.X), k.rational(point.Y)), arith.Int(1)
	multiply := func(n int) { q, multiplier = law.Mul(n, q), arith.Mul(multiplier, arith.Int(n)) }
	for _, n := range factors {
		multiply(n)
	}
	size := arith.LogAbs(k.p) / math.Ln2
	wanted := max(8, math.Sqrt(float64(k.digits)*size/8))
	for k.lost = k.lost || q.X.v >= 0; !k.lost && float64(-q.X.v)*size < wanted; {
		multiply(int(k.p.Int64()))
	}
	if k.lost = k.lost || q.X.unit.Sign() == 0; k.lost {
		return q.X
	}
	ordinate := k.Sub(q.Y, law.Neg(q).Y)
	return k.Div(k.formalLogarithm(e, q.X, ordinate), k.integer(multiplier))
}

// formalLogarithm integrates dx/Y near O, where Y^2 = f(x) = f_0 x^3 + ... + f_3. The integral is Y B(x), where
// f B' + f' B/2 = -1. So B = (1/2x^2) sum c_n/(16x)^n, with c_0 = 1 and
//
//	sum over i of 16^i f_i (2n + 1 - i) c_(n-i) = 0.
//
// By the binomial series, the denominator of c_n divides the least common multiple of 1, 3, ..., 2n + 1.
func (k *padicField) formalLogarithm(e *ec.Curve, x, ordinate *padic) *padic {
	u := k.Div(k.integer(arith.Int(1)), k.Mul(k.integer(arith.Int(16)), x))
	terms := k.digits/u.v + 2
	c, f := []*big.Int{arith.Int(1)}, e.Cubic()
	for n := range terms {
		c[0] = arith.LCM(c[0], arith.Int(2*n+1))
	}
	for n := 1; n < terms; n++ {
		sum := new(big.Int)
		for i := 1; i <= min(n, 3); i++ {
			sum.Add(sum, arith.Mul(c[n-i], f[3-i].Times((2*n+1-i)<<(4*i)).Num()))
		}
		c = append(c, sum.Quo(sum, arith.Int(-4*(2*n+1))))
	}
	// Term n has a valuation of at least n v(u) - log2(2n + 1), which grows with n.
	precision := min(u.precision, terms*u.v-bits.Len(uint(2*terms+1)))
	sum, value := new(big.Int), k.over(u, 0)
	for _, coefficient := range slices.Backward(c) {
		sum.Mod(sum.Add(sum.Mul(sum, value), coefficient), k.power(precision))
	}
	denominator := k.Mul(k.integer(arith.Add(c[0], c[0])), k.Mul(x, x))
	return k.Div(k.Mul(ordinate, k.scaled(sum, 0, precision)), denominator)
}
