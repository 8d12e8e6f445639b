package certificate

import (
	"context"

	"desc/internal/base/fault"
)

func (c *chooser) cubicField(context.Context) (plan, error) {
	return plan{}, fault.New(fault.Limit, "a curve with no point of order 2, 3, 5 or 7 in its class has no descent")
}
