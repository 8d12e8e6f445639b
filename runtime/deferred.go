package runtime

import (
	"context"

	"desc/internal/base/fault"
)

// Deferred is a value that answers some questions at once, and has a costly part that is computed when it is shown.
type Deferred interface {
	Value
	Whole(ctx context.Context) (Value, error)
}

// Shown returns the value to show for v. That is v itself unless it is deferred and its whole is within the limits.
func Shown(ctx context.Context, v Value) (Value, error) {
	deferred, ok := v.(Deferred)
	if !ok {
		return v, nil
	}
	whole, err := deferred.Whole(ctx)
	if fault.Is(err, fault.Limit) {
		return v, nil
	} else if err != nil {
		return v, err
	}
	return whole, nil
}
