package pari

import (
	"context"
	"errors"
	"math/big"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestACrashIsAnErrorOfOneCall(t *testing.T) {
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 50 {
				_, err := run(t.Context(), func(s *session) int {
					return s.toSmall(s.withCache(s.vec(null)).at(1)) // Go reads through the null pointer
				})
				if !Failed(err) {
					t.Errorf("a damaged result gave %v", err)
				}
				checkCole(t)
			}
		})
	}
	group.Wait()
	for range 50 {
		FaultAfter(2)
		checkCole(t)
		if _, err := IsPrime(t.Context(), big.NewInt(7)); !Failed(err) || !strings.Contains(err.Error(), "segmentation fault") {
			t.Fatalf("a segfault gave %v", err)
		}
	}
	checkCole(t)
}

func TestGoStillHandlesItsOwnFaults(t *testing.T) {
	checkCole(t)
	defer func() {
		if _, ok := recover().(runtime.Error); !ok {
			t.Error("reading through nil did not panic")
		}
	}()
	var missing *Field
	t.Log(missing.Degree)
}

// An interrupt may come between any two instructions, also while libpari links a block into its heap.
// The start of a class group makes thousands of blocks.
func TestManyEarlyInterrupts(t *testing.T) {
	field, err := NewField(t.Context(), poly(-1000000000039, 0, 0, 0, 0, 1), []*big.Int{big.NewInt(5), big.NewInt(1000000000039)})
	if err != nil {
		t.Fatal(err)
	}
	for i := range 300 {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(1+i%60)*100*time.Microsecond)
		_, err := field.ClassGroup(ctx)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("round %d ended with %v", i, err)
		}
	}
	checkCole(t)
}

// Point counting keeps caches in thread-local variables, which libpari does not clear when it starts a thread anew.
// y² = x³ + ax + b and its twist by -1 have 2p + 2 points together, as p is 3 modulo 4.
func TestPointCountsAfterErrors(t *testing.T) {
	p := number("1208925819614629174706111") // 2^80 - 65
	count := func(a, b int64) *big.Int {
		zero := []*big.Int{new(big.Int)}
		n, err := FiniteCurve{p, poly(0, 1).Num, Matrix{zero, zero, zero, poly(a).Num, poly(b).Num}}.Count(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if _, err := NewField(t.Context(), poly(-1, 0, 1), nil); err == nil {
			t.Fatal("a reducible polynomial gave a field")
		}
		return n
	}
	check := func(a int64) {
		sum := new(big.Int).Add(count(a, 7), count(a, -7))
		if sum.Rsh(sum, 1).Sub(sum, p).Cmp(big.NewInt(1)) != 0 {
			t.Errorf("the counts for a = %d do not add up", a)
		}
	}
	check(1)
	runtime.LockOSThread() // a caller that cannot leave its spent thread must be served too
	defer runtime.UnlockOSThread()
	check(2)
}

func TestSpentThreadsEnd(t *testing.T) {
	threads := func() int {
		tasks, err := os.ReadDir("/proc/self/task")
		if err != nil {
			t.Skip("the threads cannot be counted")
		}
		return len(tasks)
	}
	before := threads()
	for range 500 {
		FaultAfter(1)
		if _, err := IsPrime(t.Context(), big.NewInt(7)); !Failed(err) {
			t.Fatalf("a segfault gave %v", err)
		}
	}
	if after := threads(); after > before+20 {
		t.Errorf("500 faults took the number of threads from %d to %d", before, after)
	}
}
