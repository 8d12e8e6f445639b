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
		if modulus.ProbablyPrime(0) && a != 0 && MulMod(a, Inverse(a, m), m) != 1 {
			t.Fatalf("%d is not the inverse of %d modulo %d", Inverse(a, m), a, m)
		}
	}
}
