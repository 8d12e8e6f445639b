//go:build linux && pariarchive

package pari

import (
	"context"
	"errors"
	"math/big"
	"testing"
	"time"
)

// Each interrupted class group of this field would leave more than a megabyte behind.
func TestInterruptsLeakNothing(t *testing.T) {
	field, err := NewField(t.Context(), poly(-1000000000039, 0, 0, 0, 0, 1), []*big.Int{big.NewInt(5), big.NewInt(1000000000039)})
	if err != nil {
		t.Fatal(err)
	}
	interrupt := func(times int) int {
		for range times {
			ctx, cancel := context.WithTimeout(t.Context(), 60*time.Millisecond)
			_, err := field.ClassGroup(ctx)
			cancel()
			if !errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("the class group ended with %v", err)
			}
		}
		return residentMB(t)
	}
	if before, after := interrupt(5), interrupt(25); after > before+10 {
		t.Errorf("memory grew from %d to %d MB", before, after)
	}
}
