package runtime

import (
	"context"
	"math"
	"strings"
	"unicode/utf8"

	"desc/internal/base/fault"
	"desc/lang"
)

// HasDecimals is an approximate number.
type HasDecimals interface {
	Value
	// Decimals writes it with so many places after the point, or fails if it is not known that well.
	Decimals(places int) (string, error)
}

// Decimal writes a number, rounded to so many places after the point.
func Decimal(v Value, places int) (string, error) {
	if err := CheckBits(float64(places) * math.Log2(10)); err != nil {
		return "", err
	}
	places = max(places, 0)
	if q, ok := AsRat(v); ok {
		return q.FloatString(places), nil
	} else if r, ok := v.(HasDecimals); ok {
		return r.Decimals(places)
	}
	return "", fault.New(fault.Type, "decimal places need a rational or a real number, not %s", Describe(v))
}

// Pad adds spaces to reach a width: on the left or, if the width is negative, on the right.
func Pad(text string, width int) string {
	spaces := strings.Repeat(" ", max(0, max(width, -width)-utf8.RuneCountInString(text)))
	if width < 0 {
		return text + spaces
	}
	return spaces + text
}

func format(ctx context.Context, v Value, spec *lang.Formatted) (_ Value, err error) {
	var text string
	if spec.Places >= 0 {
		text, err = Decimal(v, spec.Places)
	} else {
		text, err = Text(ctx, v)
	}
	if _, isText := v.(Str); spec.Align == "<" || spec.Align == "" && isText {
		return Str(Pad(text, -spec.Width)), err
	}
	return Str(Pad(text, spec.Width)), err
}
