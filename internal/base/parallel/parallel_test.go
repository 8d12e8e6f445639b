package parallel

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"desc/internal/base/fault"
)

func TestResultsComeInOrderUntilTheyAreEnough(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		var got []int
		err := Each(With(t.Context(), workers), math.MaxInt, func(ctx context.Context, i int) (int, error) {
			if i > 100 {
				<-ctx.Done()
			}
			return i * i * Workers(ctx), ctx.Err()
		}, func(i, square int) bool {
			got = append(got, square-i*i)
			return i < 100
		})
		if err != nil || !slices.Equal(got, make([]int, 101)) {
			t.Errorf("%d workers: %v, %v", workers, got, err)
		}
	}
}

func TestTheFirstErrorInOrderWins(t *testing.T) {
	first, second, secondFailed := errors.New("first"), errors.New("second"), make(chan struct{})
	_, err := Map(With(t.Context(), 2), []error{first, second}, func(_ context.Context, err error) (int, error) {
		if errors.Is(err, first) {
			<-secondFailed
		} else {
			close(secondFailed)
		}
		return 0, err
	})
	if !errors.Is(err, first) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicOfAWorkerIsAnError(t *testing.T) {
	_, err := Map(With(t.Context(), 2), []int{1, 0}, func(_ context.Context, n int) (int, error) { return 1 / n, nil })
	if !fault.Is(err, fault.Internal) {
		t.Errorf("got %v", err)
	}
}

func TestAnEndedContextGivesItsCause(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(With(t.Context(), 3))
	defer cancel(nil)
	err := Each(ctx, math.MaxInt, func(context.Context, int) (int, error) { return 0, nil }, func(int, int) bool {
		cancel(cause)
		return true
	})
	if !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}
