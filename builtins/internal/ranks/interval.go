package ranks

import (
	"context"

	"desc/internal/base/fault"
	"desc/internal/rank"
	"desc/runtime"
)

// Users of other systems take a rank for a number. An interval serves as one wherever it decides the answer.

// interval is a rankValue, or a value that embeds one.
type interval interface{ interval() rankValue }

func (v rankValue) interval() rankValue { return v }

func (v rankValue) Brief() string { return v.r.Summary() }

func (v rankValue) Bounds() (lower, upper runtime.Value) {
	if v.r.Upper == rank.Unknown {
		return runtime.Int(v.r.Lower()), runtime.Nil
	}
	return runtime.Int(v.r.Lower()), runtime.Int(v.r.Upper)
}

// number returns the rank, if it is settled.
func (v rankValue) number() (runtime.Value, error) {
	if v.r.Lower() != v.r.Upper {
		return nil, fault.New(fault.Undecided, "it is only known that %s; use .lower or .upper", v.Brief())
	}
	return runtime.Int(v.r.Upper), nil
}

// Compare takes a rational, a real number or another interval.
func (v rankValue) Compare(ctx context.Context, other runtime.Value) (int, bool, error) {
	_, isRational := runtime.AsRat(other)
	if _, isOrdered := other.(runtime.Ordered); !isRational && !isOrdered {
		return 0, false, nil
	}
	lower, upper := v.Bounds()
	sign, err := runtime.Compare(ctx, lower, other)
	if lower == upper || err == nil && sign > 0 {
		return sign, true, err
	}
	if upper != runtime.Nil {
		if sign, err := runtime.Compare(ctx, upper, other); err == nil && sign < 0 {
			return sign, true, nil
		}
	}
	_, err = v.number()
	return 0, true, err
}

func (v rankValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if q, ok := runtime.AsRat(other); ok && !q.IsInt() {
		return false, nil
	}
	if w, ok := other.(interval); ok && v == w.interval() {
		return true, nil
	}
	sign, ok, err := v.Compare(ctx, other)
	return ok && sign == 0, err
}

func (v rankValue) Negate(ctx context.Context) (runtime.Value, error) {
	return v.Binary(ctx, runtime.Sub, runtime.Int(0), v)
}

func (rankValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (_ runtime.Value, err error) {
	operands := []runtime.Value{left, right}
	for i, operand := range operands {
		if v, ok := operand.(interval); ok {
			if operands[i], err = v.interval().number(); err != nil {
				return nil, err
			}
		}
	}
	return runtime.Binary(ctx, op, operands[0], operands[1])
}
