package pari

import (
	"context"
	"errors"
	"math/big"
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
