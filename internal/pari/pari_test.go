package pari

import (
	"context"
	"errors"
	"math/big"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

func number(text string) *big.Int {
	n, _ := new(big.Int).SetString(text, 10)
	return n
}

func poly(coeffs ...int64) Vector { return Vector{seq.Map(coeffs, big.NewInt), big.NewInt(1)} }

// Cole's factorisation of 2^67 - 1.
func checkCole(t *testing.T) {
	t.Helper()
	primes, _, err := Factor(t.Context(), number("147573952589676412927"))
	if err != nil || len(primes) != 2 || primes[0].Base.Int64() != 193707721 || primes[1].Base.Int64() != 761838257287 {
		t.Errorf("2^67 - 1 = %v, %v", primes, err)
	}
}

func TestIntegersCrossUnchanged(t *testing.T) {
	for _, text := range []string{"0", "1", "-1", "18446744073709551616", "-340282366920938463463374607431768211457"} {
		got, err := run(t.Context(), func(s *session) *big.Int { return s.toInteger(s.load(s.save(s.integer(number(text))))) })
		if err != nil || got.String() != text {
			t.Errorf("%s came back as %v, %v", text, got, err)
		}
	}
}

func TestErrorsAreValues(t *testing.T) {
	_, err := NewField(t.Context(), poly(-1, 0, 1), nil)
	if err == nil || !strings.Contains(err.Error(), "irreducible") {
		t.Errorf("a reducible polynomial gave %v", err)
	}
	checkCole(t)
}

func TestStackOverflowIsALimit(t *testing.T) {
	SetMemory(2 << 20)
	_, err := Primes(t.Context(), big.NewInt(2), big.NewInt(1e7))
	SetMemory(DefaultMemory)
	if !fault.Is(err, fault.Limit) {
		t.Errorf("a full stack gave %v", err)
	}
	// There are 664579 primes below 10^7; they need the stack to grow.
	if primes, err := Primes(t.Context(), big.NewInt(2), big.NewInt(1e7)); len(primes) != 664579 {
		t.Errorf("found %d primes, %v", len(primes), err)
	}
}

func TestInterruptsLeaveLibpariUsable(t *testing.T) {
	field, err := NewField(t.Context(), poly(-1000000000039*1000003, 0, 0, 0, 0, 1), []*big.Int{big.NewInt(5)})
	if err != nil {
		t.Fatal(err)
	}
	for i := range 40 {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(1+i)*time.Millisecond)
		if i%2 == 0 {
			_, err = field.ClassGroup(ctx)
		} else {
			_, err = IsPrime(ctx, new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 44497), big.NewInt(1)))
		}
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("round %d ended with %v", i, err)
		}
		checkCole(t)
	}
}

func TestGoroutinesComputeSideBySide(t *testing.T) {
	field, err := NewField(t.Context(), poly(6, 1, 1), nil)
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for range 20 {
				checkCole(t)
				if g, err := field.ClassGroup(t.Context()); err != nil || g.Invariants[0].Int64() != 3 {
					t.Errorf("Q(sqrt -23) has class number 3, not %v, %v", g, err)
				}
			}
		})
	}
	group.Wait()
}

func residentMB(t *testing.T) int {
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		t.Skip("the resident size is not available")
	}
	pages, _ := strconv.Atoi(strings.Fields(string(text))[1])
	return pages * os.Getpagesize() >> 20
}

func TestAMillionCallsLeakNothing(t *testing.T) {
	ctx := context.Background()
	field, err := NewField(ctx, poly(1, 1, 1), nil)
	if err != nil {
		t.Fatal(err)
	}
	curve := Curve{A: [5]*big.Rat(seq.Map([]int64{0, -1, 1, 0, 0}, func(a int64) *big.Rat { return big.NewRat(a, 1) }))}
	work := func(calls int) {
		for i := range calls {
			switch i % 100 {
			case 0:
				_, _, err = curve.Torsion(ctx)
			case 1:
				_, err = field.PrimesAbove(ctx, big.NewInt(7))
			case 2:
				if _, failure := Root(ctx, big.NewRat(8, 1), 0); failure == nil {
					t.Fatal("a 0th root was found")
				}
			default:
				_, err = Root(ctx, big.NewRat(int64(i), 1), 3)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	}
	work(100_000)
	before := residentMB(t)
	work(1_000_000)
	if after := residentMB(t); after > before+8 {
		t.Errorf("memory grew from %d to %d MB", before, after)
	}
}
