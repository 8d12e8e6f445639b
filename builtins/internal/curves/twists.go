package curves

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

func Twists() bind.Subject {
	return bind.Subject{Title: "Twists and complex multiplication", Builtins: []bind.Builtin{{
		Sig: "curve_from_j(j)", Help: "A curve with this j-invariant, over the field of j. The others are its twists.",
		Example: "curve_from_j(-3375).j", Output: "-3375",
		Run: bind.Fn1(func(ctx context.Context, j nf.Elem) (*ec.Curve, error) {
			k, err := StatedField(ctx, nil, j)
			if err != nil {
				return nil, err
			}
			return ec.WithJ(k, j)
		}),
	}, {
		Sig: "cubic_twist(E, d)", Help: "For j = 0: if E is y^2 = x^3 + b, the curve y^2 = x^3 + d^2 b.",
		Example: "cubic_twist(curve([0, -432]), 6)", Output: "y^2 = x^3 - 15552",
		Run: twistOfDegree(3),
	}, {
		Sig: "quartic_twist(E, d)", Help: "For j = 1728: if E is y^2 = x^3 + ax, the curve y^2 = x^3 + dax.",
		Example: "quartic_twist(curve([-1, 0]), 5)", Output: "y^2 = x^3 - 5*x",
		Run: twistOfDegree(4),
	}, {
		Sig: "sextic_twist(E, d)", Help: "For j = 0: if E is y^2 = x^3 + b, the curve y^2 = x^3 + db.",
		Example: "sextic_twist(curve([0, 1]), 17)", Output: "y^2 = x^3 + 17",
		Run: twistOfDegree(6),
	}, {
		Sig: "cm_discriminant(E)", Help: "The discriminant of the order by which E has complex multiplication over the algebraic closure, " +
			"or 0 if it has none.",
		Example: "[cm_discriminant(curve_from_j(j)) for j in [1728, -640320^3, 1]]", Output: "[-4, -163, 0]",
		Run: bind.Fn1(func(ctx context.Context, e *ec.Curve) (int, error) { return e.CMDiscriminant(ctx) }),
	}}}
}

func twistOfDegree(degree int) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, e *ec.Curve, d nf.Elem) (*ec.Curve, error) {
		if _, err := CurveField(ctx, e.Field().Gen(), d); err != nil {
			return nil, err
		}
		return e.HigherTwist(degree, d)
	})
}
