package pari

import (
	"math/big"
	"runtime"
	"strings"
	"sync"
	"testing"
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
