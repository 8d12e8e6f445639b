package word

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// Package math/big is the independent method. The sizes are spread from a few bits to 63.
func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() int { return random.Int() >> random.IntN(62) * (1 - 2*random.IntN(2)) }
	of := func(n uint64) *big.Int { return new(big.Int).SetUint64(n) }
	for range 2000 {
		x, y, m := number(), number(), Abs(number())+2
		bigX, bigY, modulus := big.NewInt(int64(x)), big.NewInt(int64(y)), of(m)
		a, b := Residue(x, m), Residue(y, m)
		long := new(big.Int).Exp(bigX, big.NewInt(5), nil)
		for name, pair := range map[string][2]*big.Int{
			"Residue": {of(a), new(big.Int).Mod(bigX, modulus)},
			"GCD":     {big.NewInt(int64(GCD(x, y))), new(big.Int).GCD(nil, nil, bigX, bigY)},
			"MulMod":  {of(MulMod(a, b, m)), new(big.Int).Mod(new(big.Int).Mul(bigX, bigY), modulus)},
			"PowMod":  {of(PowMod(a, Abs(y), m)), new(big.Int).Exp(of(a), of(Abs(y)), modulus)},
			"Mod":     {of(Mod(long, m)), new(big.Int).Mod(long, modulus)},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("%s of %d and %d modulo %d is %v, not %v", name, x, y, m, pair[1], pair[0])
			}
		}
		if GCD(x, int(m)) == 1 && MulMod(a, Inverse(a, m), m) != 1 {
			t.Fatalf("%d is not the inverse of %d modulo %d", Inverse(a, m), a, m)
		}
	}
}

// The primes include some with a high power of 2 or 3 in q - 1.
func TestRootsExistExactlyForPowers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, q := range []uint64{2, 3, 5, 7, 17, 19, 163, 65537, 86093443, 998244353, 1<<61 - 1} {
		for range 200 {
			a, n := 1+random.Uint64N(q-1), 2+random.Uint64N(2)
			isPower := (q-1)%n != 0 || PowMod(a, (q-1)/n, q) == 1
			if root, ok := Root(a, n, q); ok != isPower || ok && PowMod(root, n, q) != a {
				t.Fatalf("the root of order %d of %d modulo %d is not %d, %t", n, a, q, root, ok)
			}
		}
	}
}

func TestUnitsOfFactoredNumbers(t *testing.T) {
	n, primes := Factored{true, []int{3, 4, 1}}, []uint64{2, 3, 5} // -3240
	v, rest := Split(big.NewInt(-3240), 3, 27)
	if v != 4 || rest != 54-40 || n.Unit(primes, 1, 27) != rest || n.Divided(3).Unit(primes, 2, 100) != 100-6 {
		t.Errorf("-3240 is not 3^%d times %d modulo 27", v, rest)
	}
}

func TestDivisorAgreesWithDivision(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for m := 1; m <= 1<<12; m++ {
		d := NewDivisor(m)
		for _, n := range []int{0, m - 1, m, 1<<52 - 1, random.IntN(1 << 52)} {
			if got := d.Reduce(n); got != n%m {
				t.Fatalf("%d modulo %d is not %d", n, m, got)
			}
		}
	}
}
