package descents

import (
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/fielddescent"
	"desc/internal/model"
	"desc/runtime"
)

// The curve is 2.0.19.1-1127.2-c1 in the tables of Cremona and the LMFDB, where its Sha has order 4.
const (
	selmerOverField = `a = field(x^2 - x + 5, "a").gen; S = selmer(curve([0, 0, a + 1, 15*a + 29, 50*a - 181]), 2); `
	threeOverField  = curves.RootTwo + "S = selmer(isogenies(curve([0, 900], over: K), 3)[1].dual); "
)

// OverFields declares the values of descent over a number field. Its groups come from selmer and cohomology, as over Q.
func OverFields() bind.Subject {
	return bind.Subject{Title: "Descent over number fields", Intro: "Over a number field, `selmer(E, 2)` and `selmer(phi)` for degrees 2 and 3 give " +
		"these values. See [Number fields](number-fields.md).", Conversions: []bind.Conversion{
		bind.Wraps(func(c fielddescent.Class) fieldClassValue { return fieldClassValue{c} }, func(v fieldClassValue) fielddescent.Class { return v.c }),
		bind.Produces(func(c *fielddescent.Plane) runtime.Value { return fieldPlaneValue{c} }),
	}, Types: []bind.TypeHelp{
		fieldSelmerAttrs.Describe("Selmer group over a number field", "`c in S` takes a class or a representative, and a loop runs through all its classes."),
		fieldCohomologyAttrs.Describe("cohomology group over a number field", "H^1(K, E[2]) or H^1(K, E[phi]). `a in H` asks whether an element represents a class."),
		fieldClassAttrs.Describe("class over a number field", "A class of such a group, with `*`, `/`, `^`, and `==` up to p-th powers."),
		fieldLocalAttrs.Describe("local cohomology group of a number field", "The group at a place of K, and the image of the local points."),
		fieldLocalClassAttrs.Describe("local class of a number field", "A class at a place of K, with `*`, `/`, `^` and `==`."),
		fieldPlaneAttrs.Describe("cubic covering over a number field", "The covering of a class for a 3-isogeny. Its points are lists [x, y, z]."),
	}, Builtins: []bind.Builtin{{
		Sig: "covering(c)", Help: "The covering of a class over a number field, with its map: a minimised, reduced quartic, or for a 3-isogeny a plane cubic.",
		Example: selmerOverField + "C = covering(S.basis[1]); [is_locally_soluble(C), find_points(C)]", Output: "[true, []]",
		Run: bind.Fn1(func(ctx context.Context, c fielddescent.Class) (model.Covering, error) { return c.Covering(ctx) }),
	}, {
		Sig: "localise(c, v)", Help: "The class at a place of the number field.",
		Example: threeOverField + "[localise(S.class(10), p).is_trivial for p in [3, 5]]", Output: "[true, false]",
		Run: bind.Fn2(func(ctx context.Context, c fielddescent.Class, place runtime.Value) (fieldLocalClassValue, error) {
			at, err := fieldCohomologyValue{c.H}.at(ctx, place)
			if err != nil {
				return fieldLocalClassValue{}, err
			}
			return at.localise(ctx, c)
		}),
	}, {
		Sig: "cassels_tate(S, T = nil)", Help: "The matrix over F_p of the pairing on the basis of a Selmer group over a number field. T can only be S.",
		Example: selmerOverField + "cassels_tate(S).rows", Output: "[[0, 1], [1, 0]]",
		Run: bind.Fn2(func(ctx context.Context, v, w fieldSelmerValue) (algebra.MatrixValue, error) {
			if w.s != nil && !w.s.H.Equal(v.s.H) {
				return algebra.MatrixValue{}, fault.New(fault.Value, "the groups belong to different curves or isogenies")
			}
			matrix, err := v.s.Pairing(ctx)
			if err != nil {
				return algebra.MatrixValue{}, err
			}
			return algebra.FpMatrixValue(v.s.P, matrix, v.s.Dim()), nil
		}),
	}, {
		Sig: "cassels_tate(c, d)", Help: "The pairing of two Selmer classes over a number field, in 0..p-1.",
		Example: selmerOverField + "[c, d] = S.basis; cassels_tate(c, c * d)", Output: "1",
		Run: bind.Fn2(func(ctx context.Context, c, d fielddescent.Class) (int, error) {
			v, err := fieldSelmer(ctx, c.H, false)
			if err != nil {
				return 0, err
			}
			return v.pair(ctx, c, d, func() (fp.Matrix, error) { return v.s.Pairing(ctx) })
		}),
	}, {
		Sig: "pushout_form(c)", Help: "For a class of a 3-isogeny over a number field: a record of a cubic `form` and the `equation` of the covering " +
			"on which it cuts three times a divisor. Both are over the field of the class with the cube roots of unity.",
		Example: threeOverField + "pushout_form(S.class(2)).equation", Output: "2*x^3 - 1/2*y^3 + 15*s*z^3",
		Run: bind.Fn1(func(ctx context.Context, c fielddescent.Class) (runtime.Value, error) {
			if c.H.P != 3 {
				return nil, fault.New(fault.Unsupported, "over a number field, pushout forms are given only for isogenies of degree 3")
			}
			form, equation, err := c.PushoutForm(ctx)
			return new(runtime.Record).Set("form", bind.ValueOf(form)).Set("equation", bind.ValueOf[poly.Poly](equation)), err
		}),
	}}}
}

// fieldTwoSelmer is selmer(E, 2) over a number field.
func fieldTwoSelmer(ctx context.Context, e *ec.Curve, certify bool) (runtime.Value, error) {
	h, err := fielddescent.OfTwo(ctx, e)
	if err != nil {
		return nil, err
	}
	return fieldSelmer(ctx, h, certify)
}

// fieldIsogenySelmer is selmer(phi) over a number field.
func fieldIsogenySelmer(ctx context.Context, phi *ec.Isogeny, certify bool) (runtime.Value, error) {
	h, err := fielddescent.OfIsogeny(ctx, phi)
	if err != nil {
		return nil, err
	}
	return fieldSelmer(ctx, h, certify)
}

func fieldSelmer(ctx context.Context, h *fielddescent.Cohomology, certify bool) (fieldSelmerValue, error) {
	s, err := h.Selmer(ctx)
	if err == nil && certify {
		s, err = s.Certified(ctx)
	}
	if err != nil {
		return fieldSelmerValue{}, err
	}
	return newFieldSelmerValue(s), nil
}

type fieldSelmerValue struct {
	selmerSpan[fielddescent.Class]
	s *fielddescent.Selmer
}

func newFieldSelmerValue(s *fielddescent.Selmer) fieldSelmerValue {
	return fieldSelmerValue{selmerSpan[fielddescent.Class]{&s.Group, fieldCohomologyValue{s.H}.read}, s}
}

var fieldSelmerAttrs = selmerAttrsWith(bind.Attrs[fieldSelmerValue]{
	bind.Attr("curve", "The curve whose points it receives.", func(v fieldSelmerValue) *ec.Curve { return v.s.Curve }),
	bind.Attr("isogeny", "The isogeny phi, or nil for a 2-Selmer group.", func(v fieldSelmerValue) *ec.Isogeny { return v.s.H.Isogeny }),
	bind.Attr("field", "The field or algebra of the representatives.", func(v fieldSelmerValue) *nf.Field { return v.s.H.Ring }),
	bind.Attr("cohomology", "The group around it.", func(v fieldSelmerValue) fieldCohomologyValue { return fieldCohomologyValue{v.s.H} }),
	bind.Attr("dual", "The Selmer group of the dual isogeny. A 2-Selmer group is its own.", func(v fieldSelmerValue) fieldSelmerValue {
		if v.s.Dual == nil {
			return v
		}
		return newFieldSelmerValue(v.s.Dual)
	}),
})

func (fieldSelmerValue) Type() string         { return "Selmer group over a number field" }
func (fieldSelmerValue) FieldNames() []string { return fieldSelmerAttrs.Names() }

func (v fieldSelmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldSelmerAttrs.Get(ctx, v, name)
}

func (v fieldSelmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return bind.RecordOfFields(ctx, v, "dim", "field", "basis", "assumes")
}

func (v fieldSelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(fieldSelmerValue)
	return ok && v.s.H.Equal(w.s.H), nil
}
