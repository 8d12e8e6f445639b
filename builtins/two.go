package builtins

import (
	"context"

	"desc/internal/ec"
	"desc/internal/fault"
	"desc/internal/fp"
	"desc/internal/nf"
	"desc/internal/quartic"
	"desc/internal/two"
	"desc/runtime"
)

const selmer571 = "S = selmer(curve([0, -1, 1, -929, -10595]), 2); "

func twoDescent() subject {
	return subject{title: "Full 2-descent", intro: "`selmer(E, 2)` is described in [Descent at 2](two-descent.md).", conversions: []conversion{
		wraps(func(c two.Class) twoClassValue { return twoClassValue{c} }, func(v twoClassValue) two.Class { return v.c }),
	}, types: []typeHelp{
		twoSelmerAttrs.describe("2-Selmer group", "The 2-Selmer group of a curve. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		twoClassAttrs.describe("2-descent class", "A class of H^1(Q, E[2]), with `*`, `/`, `^`, and `==` up to squares."),
	}, builtins: []builtin{{
		sig: "covering(c)", help: "The 2-covering of a class of selmer(E, 2): a minimised, reduced quartic with its map to E.",
		example: selmer571 + "C = covering(S.basis[1]); [is_locally_soluble(C), find_points(C), jacobian(C) == S.curve]", output: "[true, [], true]",
		run: fn1(func(ctx context.Context, c two.Class) (*quartic.Quartic, error) { return c.Covering(ctx) }),
	}, {
		sig: "cassels_tate(S, T = nil)", help: "The matrix over F_2 of the pairing on the basis of a 2-Selmer group. T can only be S, and there is no choice of method.",
		example: selmer571 + "cassels_tate(S).rows", output: "[[0, 1], [1, 0]]",
		run: fn2(pairTwoSelmer),
	}, {
		sig: "cassels_tate(c, d)", help: "The pairing of two classes of a 2-Selmer group, 0 or 1.",
		example: selmer571 + "[c, d] = S.basis; cassels_tate(c, c * d)", output: "1",
		run: fn2(pairTwoClasses),
	}}}
}

func twoSelmer(ctx context.Context, e *ec.Curve, certify bool) (twoSelmerValue, error) {
	d, err := two.Of(ctx, e)
	if err == nil && certify {
		d, err = d.Certified(ctx)
	}
	if err != nil {
		return twoSelmerValue{}, err
	}
	s, err := d.Selmer(ctx)
	return twoSelmerValue{s}, err
}

func pairTwoSelmer(ctx context.Context, v, w twoSelmerValue) (matrixValue, error) {
	if w.s != nil && !w.s.H.Curve.Equal(v.s.H.Curve) {
		return matrixValue{}, fault.New(fault.Value, "the groups belong to different curves: %s and %s", v.s.H.Curve, w.s.H.Curve)
	}
	matrix, err := v.s.Pairing(ctx)
	if err != nil {
		return matrixValue{}, err
	}
	return fpMatrixValue(two.F2, matrix, v.s.Dim()), nil
}

// pairTwoClasses reads the value off the matrix on the whole group, which has been checked.
func pairTwoClasses(ctx context.Context, c, d two.Class) (int, error) {
	v, err := twoSelmer(ctx, c.H.Curve, false)
	if err != nil {
		return 0, err
	}
	var coordinates [2]fp.Vector
	for i, class := range []two.Class{c, d} {
		if _, coordinates[i], err = v.locate(ctx, twoClassValue{class}); err != nil {
			return 0, err
		}
	}
	matrix, err := v.s.Pairing(ctx)
	if err != nil {
		return 0, err
	}
	return two.F2.Dot(two.F2.Combine(coordinates[0], matrix, v.s.Dim()), coordinates[1]), nil
}

// twoSelmerValue is the 2-Selmer group of a curve.
type twoSelmerValue struct{ s *two.Selmer }

var twoSelmerAttrs = attrs[twoSelmerValue]{
	attr("dim", "The dimension over F_2.", func(v twoSelmerValue) int { return v.s.Dim() }),
	attr("basis", "A basis, as classes with small representatives.", func(v twoSelmerValue) []two.Class { return v.s.Basis }),
	attr("assumes", `["GRH"] if a class group was not certified, and otherwise [].`, func(v twoSelmerValue) []string { return hypotheses(v.s.GRH) }),
	attr("curve", "The curve.", func(v twoSelmerValue) *ec.Curve { return v.s.H.Curve }),
	attr("field", "The cubic algebra Q[t] of the representatives, where t is the x of a point of order 2.", func(v twoSelmerValue) *nf.Field { return v.s.H.Algebra }),
	methodAttr[twoSelmerValue]("class(rep)", "The class of a representative, which must lie in the group.",
		fn2(func(ctx context.Context, v twoSelmerValue, rep runtime.Value) (two.Class, error) {
			c, _, err := v.locate(ctx, rep)
			return c, err
		})),
	methodAttr[twoSelmerValue]("image(P)", "The class x - t of a rational point.",
		fn2(func(ctx context.Context, v twoSelmerValue, point runtime.Value) (two.Class, error) {
			p, err := rationalPointOn(ctx, v.s.H.Curve, point)
			if err != nil {
				return two.Class{}, err
			}
			return v.s.H.Image(ctx, p)
		})),
	methodAttr[twoSelmerValue]("coordinates(c)", "The exponents of a class on the basis.",
		fn2(func(ctx context.Context, v twoSelmerValue, c runtime.Value) (fp.Vector, error) {
			_, coordinates, err := v.locate(ctx, c)
			return coordinates, err
		})),
	methodAttr[twoSelmerValue]("element(exponents)", "The class with these exponents on the basis.",
		fn2(func(ctx context.Context, v twoSelmerValue, exponents []int) (two.Class, error) {
			if len(exponents) != v.s.Dim() {
				return two.Class{}, fault.New(fault.Value, "the group has dimension %d, but %d exponents were given", v.s.Dim(), len(exponents))
			}
			return v.s.Element(ctx, nf.Each(exponents, two.F2.Reduce))
		})),
}

// locate returns a class of the group with its coordinates.
func (v twoSelmerValue) locate(ctx context.Context, item runtime.Value) (two.Class, fp.Vector, error) {
	c, err := twoClassIn(ctx, v.s.H, item)
	if err != nil {
		return c, nil, err
	}
	coordinates, ok, err := v.s.Coordinates(ctx, c)
	if err == nil && !ok {
		err = fault.New(fault.Value, "%.200s is not in the Selmer group %.400s", c.Rep, v.s)
	}
	return c, coordinates, err
}

func (twoSelmerValue) Type() string         { return "2-Selmer group" }
func (v twoSelmerValue) String() string     { return v.s.String() }
func (twoSelmerValue) FieldNames() []string { return twoSelmerAttrs.names() }

func (v twoSelmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return twoSelmerAttrs.get(ctx, v, name)
}

func (v twoSelmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "dim", "field", "basis", "assumes")
}

func (v twoSelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(twoSelmerValue)
	return ok && v.s.H.Curve.Equal(w.s.H.Curve), nil
}

func (v twoSelmerValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, _, err := v.locate(ctx, item)
	return isMember(err)
}

func (v twoSelmerValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	return eachVector(two.F2, v.s.Dim(), func(coordinates fp.Vector) error {
		c, err := v.s.Element(ctx, coordinates)
		if err != nil {
			return err
		}
		return visit(twoClassValue{c})
	})
}
