package selmer

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
)

// Space is a Selmer group of any kind, with classes C.
type Space[C any] interface {
	Coordinates(ctx context.Context, c C) (fp.Vector, bool, error)
	fmt.Stringer
}

// Locate returns the coordinates of the images of rational points of e. They must lie in the group,
// which checks it.
func Locate[C any](ctx context.Context, s Space[C], e *ec.Curve, points []ec.Point, image func(context.Context, ec.Point) (C, error)) (fp.Matrix, error) {
	var images fp.Matrix
	for _, p := range points {
		class, err := image(ctx, p)
		if err != nil {
			return nil, err
		}
		coordinates, ok, err := s.Coordinates(ctx, class)
		if err != nil || !ok {
			return nil, cmp.Or(err, fault.New(fault.Internal, "the point %s of %s is missing from the Selmer group %s", p, e, s))
		}
		images = append(images, coordinates)
	}
	return images, nil
}

// Format writes a Selmer group by its generators.
func Format(generators []string, ambient string, assumes hypothesis.Set) string {
	return "<" + cmp.Or(strings.Join(generators, ", "), "1") + "> in " + ambient + assumes.Clause()
}
