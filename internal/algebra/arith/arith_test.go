package arith

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"desc/internal/base/fault"
)

func TestRemove(t *testing.T) {
	for v := range 70 {
		if got, rest := Remove(Mul(Int(-10), Pow(Int(3), v)), Int(3)); got != v || !Equals(rest, -10) {
			t.Errorf("-10 * 3^%d: got %s * 3^%d", v, rest, got)
		}
	}
	defer func() {
		if err, _ := recover().(error); !fault.Is(err, fault.Internal) {
			t.Errorf("the valuation of 0 gave %v", err)
		}
	}()
	Remove(Int(0), Int(3))
}

func TestRoot(t *testing.T) {
	for _, c := range []struct {
		q    string
		k    int
		want string
	}{
		{"-8/27", 3, "-2/3"}, {"4/9", 2, "2/3"}, {"-4", 2, ""}, {"2", 2, ""}, {"0", 5, "0"}, {"1", 4, "1"},
		{"-1", 3, "-1"}, {"-1", 4, ""}, {"7/2", 1, "7/2"}, {"1/64", 6, "1/2"}, {"-1/4", 2, ""}, {"8/3", 3, ""},
	} {
		q, _ := new(big.Rat).SetString(c.q)
		root, err := Root(t.Context(), q, c.k)
		if err != nil || (root == nil) != (c.want == "") || root != nil && root.RatString() != c.want {
			t.Errorf("root(%s, %d) = %v, %v", c.q, c.k, root, err)
		}
	}
}

func TestFactorAndPowerFree(t *testing.T) {
	r := NewRandom(1)
	var primes Primes
	for range 200 {
		q := big.NewRat(r.Int64N(1e12)*2-1e12+1, 1+r.Int64N(1e6))
		n := 2 + r.IntN(3)
		free, root, err := primes.PowerFree(t.Context(), q, n)
		if err != nil || new(big.Rat).SetFrac(Mul(free, Pow(root.Num(), n)), Pow(root.Denom(), n)).Cmp(q) != 0 {
			t.Fatalf("%s is not %s * (%s)^%d: %v", q, free, root, n, err)
		}
		powers, _ := new(Primes).Factor(t.Context(), free)
		product := Int(q.Sign())
		for _, power := range powers {
			if product.Mul(product, Pow(power.Base, power.Exponent)); power.Exponent >= n || !power.Base.ProbablyPrime(0) {
				t.Fatalf("%s has the factor %v", free, power)
			}
		}
		if product.Cmp(free) != 0 {
			t.Fatalf("%s is not %v", free, powers)
		}
	}
}

func mersenne(p int) *big.Int { return Sub(Pow(Int(2), p), Int(1)) }

func TestFactorPeelsLargeNumbers(t *testing.T) {
	n := Mul(Mul(Pow(mersenne(127), 5), Pow(mersenne(31), 2)), Mul(Pow(Int(6), 500), Int(1000003)))
	powers, err := new(Primes).Factor(t.Context(), Neg(n))
	if want := fmt.Sprintf("[{2 500} {3 500} {1000003 1} {2147483647 2} {%s 5}]", mersenne(127)); fmt.Sprint(powers) != want {
		t.Errorf("got %v, %v", powers, err)
	}
}

func TestHardCompositesAreRefusedUntilPrimesAreSupplied(t *testing.T) {
	p, q := mersenne(127), mersenne(607)
	var primes Primes
	for _, n := range []*big.Int{Mul(p, q), Mul(mersenne(11213), mersenne(4423))} {
		if _, err := primes.Factor(t.Context(), n); !fault.Is(err, fault.Limit) || !strings.Contains(err.Error(), "primes:") {
			t.Errorf("%s: %v", Abbreviate(n), err)
		}
	}
	if err := primes.Supply(t.Context(), p); err != nil {
		t.Fatal(err)
	}
	if powers, err := primes.Factor(t.Context(), Mul(p, q)); len(powers) != 2 {
		t.Errorf("got %v, %v", powers, err)
	}
	for _, n := range []int{561, 1, 0, -3} {
		for _, known := range []*Primes{{}, {Probable: true}} {
			if err := known.Supply(t.Context(), Int(n)); !fault.Is(err, fault.Value) {
				t.Errorf("%d was taken as a prime: %v", n, err)
			}
		}
	}
}
