package cubic

import (
	"math/rand/v2"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

func fromInts(coeffs ...int) (*Cubic, error) { return New(poly.Form(Vars, 3, seq.Map(coeffs, nf.Int))) }

var (
	e681  = Must(ec.FromInts(1, 1, 0, -1154, -15345))
	e126  = Must(ec.FromInts(1, -1, 1, 40, 155))
	e1722 = Must(ec.FromInts(1, 0, 1, -43, -490))
)

// published holds the cubics of Cremona, Fisher, O'Neil, Simon and Stoll, Explicit n-descent III, section 8.
var published = []struct {
	cubic     *Cubic
	jacobian  *ec.Curve
	insoluble string
	hasPoint  bool
}{
	{Must(fromInts(3, -13, 4, 2, 1, 0, -1, -5, -1, 1)), e681, "[]", false},
	{Must(fromInts(1, 6, 4, 4, 5, 2, 1, -3, 7, 6)), e681, "[]", false},
	{Must(fromInts(1, -2, -1, 0, -7, 8, 4, -5, 6, 1)), e681, "[]", false},
	{Must(fromInts(1, 0, -2, 4, 3, -5, -1, 6, 2, 7)), e681, "[]", false},
	{Must(fromInts(1, 0, 0, 1, -1, 1, 1, 3, -6, 1)), e126, "[2 7]", false},
	{Must(fromInts(0, 2, 2, 3, -1, 2, 0, 0, 2, 2)), e126, "[]", true},
	{Must(fromInts(1, 0, -2, 2, 1, 3, 1, 3, -1, 2)), e1722, "[3 7]", false},
	{Must(fromInts(0, 3, 1, -1, 3, -2, 1, 0, 6, 1)), e1722, "[]", true},
}

// randomCubic returns a smooth cubic. Its coefficients are often 0 or divisible by p, and if pointed it
// passes through (1 : 0 : 0).
func randomCubic(random *rand.Rand, p int, pointed bool) *Cubic {
	for {
		coeffs := zmat.Build(10, func(int) int { return (random.IntN(7) - 3) * []int{1, p, p * p, p * p * p}[random.IntN(4)] })
		if pointed {
			coeffs[0] = 0
		}
		if c, err := fromInts(coeffs...); err == nil {
			return c
		}
	}
}

func randomChange(random *rand.Rand, digits int) Change {
	bound := arith.Pow(arith.Int(10), digits)
	for {
		basis := zmat.Build(3, func(int) zmat.Vector {
			return zmat.Build(3, func(int) zmat.Int { return zmat.Big(arith.Below(random, bound)).Sub(zmat.Of(4)) })
		})
		if sign := determinant(basis).Sign(); sign != 0 {
			return changeTo(nf.Frac(sign*(1+random.IntN(9)), 1+random.IntN(9)), basis)
		}
	}
}

func randomUnimodular(random *rand.Rand, steps int) Change {
	basis := identity()
	for range steps {
		i, j := random.IntN(3), random.IntN(2)
		basis[i] = zmat.Sub(basis[i], zmat.Scale(basis[(i+1+j)%3], zmat.Of(random.IntN(19)-9)))
	}
	return changeTo(nf.Int(1), basis)
}

func TestPublishedInvariants(t *testing.T) {
	for _, p := range published {
		if !p.cubic.C4.Equal(p.jacobian.C4) || !p.cubic.C6.Equal(p.jacobian.C6) {
			t.Errorf("%s has invariants %s, %s", p.cubic, p.cubic.C4, p.cubic.C6)
		}
	}
}

func TestTransformScalesInvariants(t *testing.T) {
	random := arith.NewRandom(1)
	for range 20 {
		c := Must(randomCubic(random, 2, false).Transform(randomChange(random, 1)))
		if d := Must(New(c.Form)); !d.C4.Equal(c.C4) || !d.C6.Equal(c.C6) {
			t.Errorf("%s has invariants %s, %s, not %s, %s", c, d.C4, d.C6, c.C4, c.C6)
		}
	}
}

func TestCovariantsSatisfyTheSyzygy(t *testing.T) {
	for _, p := range published {
		c := p.cubic
		h, theta, j := c.Covariants()
		right := poly.Sum(theta.Pow(3), theta.Mul(h.Pow(4)).Scale(c.C4.Times(-27)), h.Pow(6).Scale(c.C6.Times(-54)))
		if rest, _ := j.Pow(2).Sub(right).Remainder(c.Form); !rest.IsZero() {
			t.Errorf("the syzygy fails for %s", c)
		}
	}
}
