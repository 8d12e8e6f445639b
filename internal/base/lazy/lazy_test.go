package lazy

import (
	"errors"
	"sync"
	"testing"
)

func TestFailureIsForgottenAndSuccessKept(t *testing.T) {
	var v Value[int]
	if _, err := v.Get(func() (int, error) { return 1, errors.New("stopped") }); err == nil {
		t.Fatal("the failure was lost")
	}
	for _, offered := range []int{2, 3} {
		if got, err := v.Get(func() (int, error) { return offered, nil }); got != 2 || err != nil {
			t.Errorf("offered %d: got %d, %v", offered, got, err)
		}
	}
}

func TestRacingGoroutinesAgree(t *testing.T) {
	var m Map[int, int]
	var group sync.WaitGroup
	got := make([]int, 64)
	for i := range got {
		group.Go(func() { got[i], _ = m.Get(i%2, func() (int, error) { return i, nil }) })
	}
	group.Wait()
	for i, value := range got {
		if value != got[i%2] || value%2 != i%2 {
			t.Fatalf("results %v", got)
		}
	}
}

func TestComputationMayUseOtherKeys(t *testing.T) {
	var m Map[int, int]
	var fibonacci func(int) int
	fibonacci = func(n int) int {
		value, _ := m.Get(n, func() (int, error) {
			if n < 2 {
				return n, nil
			}
			return fibonacci(n-1) + fibonacci(n-2), nil
		})
		return value
	}
	if got := fibonacci(50); got != 12586269025 {
		t.Errorf("F(50) = %d", got)
	}
}
