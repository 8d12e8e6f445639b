package zz

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"desc/internal/algebra/arith"
)

// edgy returns an integer of either sign, often next to a power of 2 at which the method changes.
func edgy(random *rand.Rand) *big.Int {
	lengths := []uint{0, 1, 5, 15, 30, 31, 32, 60, 61, 62, 63, 64, 128, 130, 256, 520, 1600}
	n := new(big.Int).Lsh(big.NewInt(1), lengths[random.IntN(len(lengths))])
	if random.IntN(3) == 0 {
		n = arith.Below(random, n)
	}
	n.Add(n, arith.Int(random.IntN(3)-1))
	return n.Mul(n, arith.Int(2*random.IntN(2)-1))
}

func same(x Int, want *big.Int) bool { return x.Big().Cmp(want) == 0 && x.Equal(Big(want)) }

func z() *big.Int { return new(big.Int) }

func TestIntAgreesWithMathBig(t *testing.T) {
	random := arith.NewRandom(2)
	for range 10000 {
		a, b, n := edgy(random), edgy(random), random.IntN(70)
		x, y := Big(a), Big(b)
		parsed, _ := arith.ParseDecimal(a.String())
		root, isSquare := x.Mul(x).SquareRoot()
		results := map[string]bool{
			"Add":     same(x.Add(y), z().Add(a, b)),
			"Sub":     same(x.Sub(y), z().Sub(a, b)),
			"Mul":     same(x.Mul(y), z().Mul(a, b)),
			"Abs":     same(x.Abs(), z().Abs(a)),
			"Pow":     same(x.Pow(n/8), z().Exp(a, arith.Int(n/8), nil)) && same(Of(n-9).Pow(3*n), z().Exp(arith.Int(n-9), arith.Int(3*n), nil)),
			"GCD":     same(x.GCD(y), z().GCD(nil, nil, a, b)),
			"Shift":   same(x.Shift(n), z().Lsh(a, uint(n))) && same(x.Shift(-n), z().Rsh(a, uint(n))),
			"Cmp":     x.Cmp(y) == a.Cmp(b) && x.Sign() == a.Sign(),
			"BitLen":  x.BitLen() == a.BitLen(),
			"String":  x.String() == a.String() && same(x, parsed),
			"Key":     (string(x.AppendKey(nil)) == string(y.AppendKey(nil))) == (a.Cmp(b) == 0),
			"Wrapped": x.Wrapped() == z().And(a, z().SetUint64(1<<64-1)).Uint64(),
			"Sqrt":    same(x.Abs().Sqrt(), z().Sqrt(z().Abs(a))) && isSquare && same(root, z().Abs(a)),
			"Quo":     y.IsZero() || same(x.Quo(y), z().Quo(a, b)) && same(x.Mul(y).Exact(y), a),
		}
		if base := Of(random.IntN(41) - 20); n > 0 && n < 14 {
			root, ok := base.Pow(n).SmallRoot(n)
			_, next := base.Pow(n).Times(32 * 29).SmallRoot(n)
			results["SmallRoot"] = base.Pow(n).BitLen() > 50 || ok && root.Abs().Equal(base.Abs()) && next == (n == 1 || base.IsZero())
		}
		if !y.IsZero() {
			q, r := x.DivMod(y)
			results["DivMod"] = same(q.Mul(y).Add(r), a) && r.Sign() != -y.Sign() && r.Big().CmpAbs(b) < 0
			results["arith.Mod"] = arith.Mod(a, b).Cmp(z().Mod(a, b)) == 0
		}
		if y.Cmp(one) > 0 {
			inverse, ok := x.InverseMod(y)
			results["InverseMod"] = ok == x.GCD(y).IsOne() && (!ok || same(inverse, z().ModInverse(a, b)))
			results["Mod"] = same(x.Mod(y), z().Mod(a, b))
			results["PowMod"] = arith.PowMod(a, arith.Int(n), b).Cmp(z().Exp(a, arith.Int(n), b)) == 0
			v, rest := x.Mul(y).Add(one).Mul(y.Pow(n % 5)).Remove(y)
			results["Remove"] = v == n%5 && rest.Equal(x.Mul(y).Add(one))
		}
		for name, ok := range results {
			if !ok {
				t.Fatalf("%s is wrong on %s and %s, or %d", name, a, b, n)
			}
		}
	}
}

func TestRatAgreesWithMathBig(t *testing.T) {
	random := arith.NewRandom(4)
	is := func(got Rat, want *big.Rat) bool { return got.Equal(BigRat(want)) && got.String() == want.RatString() }
	for range 3000 {
		shared := edgy(random)
		b, d := z().Mul(edgy(random), shared), z().Mul(edgy(random), shared)
		if b.Sign() == 0 || d.Sign() == 0 {
			continue
		}
		a, c := edgy(random), edgy(random)
		p, q := new(big.Rat).SetFrac(a, b), new(big.Rat).SetFrac(c, d)
		x, y := Big(a).Over(Big(b)), Big(c).Over(Big(d))
		results := map[string]bool{
			"Big":   is(x, x.Big()),
			"Add":   is(x.Add(y), new(big.Rat).Add(p, q)) && is(x.Add(y).Sub(y), p) && is(x.Sub(x), new(big.Rat)),
			"Mul":   is(x.Mul(y), new(big.Rat).Mul(p, q)) && is(x.Mul(x), new(big.Rat).Mul(p, p)),
			"Div":   y.IsZero() || is(x.Div(y), new(big.Rat).Quo(p, q)) && y.Pow(-2).Mul(y).Equal(y.Inv()),
			"Cmp":   x.Cmp(y) == p.Cmp(q),
			"Floor": same(x.Floor(), z().Div(p.Num(), p.Denom())),
		}
		for name, ok := range results {
			if !ok {
				t.Fatalf("%s is wrong on %s and %s", name, p, q)
			}
		}
	}
}

func TestSumsOfProductsDoNotOverflow(t *testing.T) {
	random := arith.NewRandom(3)
	for range 5000 {
		// Equal terms make the sum as large as its factors allow.
		a, b, want := edgy(random), edgy(random), z()
		var v, w []Int
		var column [][]Int
		for range 1 + random.IntN(60) {
			if random.IntN(20) == 0 {
				a, b = edgy(random), edgy(random)
			}
			v, w, column = append(v, Big(a)), append(w, Big(b)), append(column, []Int{Big(b)})
			want.Add(want, z().Mul(a, b))
		}
		combined := make([]Int, 1)
		if Combine(combined, v, column); !same(Dot(v, w), want) || !same(combined[0], want) {
			t.Fatalf("%v times %v is %s, not %s or %s", v, w, want, Dot(v, w), combined[0])
		}
	}
}

func TestConvolveAgreesWithTheSchoolbook(t *testing.T) {
	random := arith.NewRandom(5)
	draw := func() []Int {
		f, c := make([]Int, 1+random.IntN([]int{12, 130}[random.IntN(2)])), Big(edgy(random))
		for i := range f {
			f[i] = []Int{c, c, c.Neg(), {}, Of(-1), c.Shift(-random.IntN(70))}[random.IntN(1+len(f)%6)]
		}
		return f
	}
	for trial := range 400 {
		f, g := draw(), draw()
		if trial%4 == 0 {
			g = f
		}
		want := make([]big.Int, len(f)+len(g)-1)
		for i, a := range f {
			for j, b := range g {
				want[i+j].Add(&want[i+j], z().Mul(a.Big(), b.Big()))
			}
		}
		for i, c := range Convolve(f, g) {
			if !same(c, &want[i]) {
				t.Fatalf("coefficient %d of %v times %v is %s, not %s", i, f, g, &want[i], c)
			}
		}
	}
}
