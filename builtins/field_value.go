package builtins

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

// fieldValue is Q, a number field, or a product of fields that some computation has made.
type fieldValue struct{ k *nf.Field }

var fieldAttrs = attrs[*nf.Field]{
	attr("gen", "The generator over the base field.", (*nf.Field).Gen),
	attr("degree", "The degree over the base field.", (*nf.Field).Degree),
	attr("absolute_degree", "The degree over Q.", (*nf.Field).Dim),
	attr("base", "The field that it extends; nil for Q.", (*nf.Field).Base),
	attr("polynomial", "The monic polynomial of the generator over the base field, in x.", func(k *nf.Field) nf.Poly {
		return k.Gen().CharPoly()
	}),
	costlyAttr("is_field", "False for a product of fields, such as solve_norm(a, b) makes when a is a cube.",
		func(ctx context.Context, k *nf.Field) (bool, error) { return k.IsField(ctx) }),
}

func (fieldValue) Type() string         { return "number field" }
func (v fieldValue) Key() runtime.Value { return runtime.Str(v.k.Key()) }
func (fieldValue) FieldNames() []string { return fieldAttrs.names() }

func (v fieldValue) String() string {
	if v.k == nf.Q {
		return "Q"
	}
	return v.k.String() + " with " + v.k.Relations()
}

func (v fieldValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldAttrs.get(ctx, v.k, name)
}

func (v fieldValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(fieldValue)
	return ok && v.k.Equal(w.k), nil
}

func (v fieldValue) JSON(context.Context) (runtime.Value, error) {
	if v.k == nf.Q {
		return runtime.Str("Q"), nil
	}
	return new(runtime.Record).Set("base", valueOf(v.k.Base())).Set("gen", runtime.Str(v.k.Name())).
		Set("polynomial", valueOf([]nf.Elem(v.k.Modulus()))), nil
}

func (v fieldValue) Contains(_ context.Context, item runtime.Value) (bool, error) {
	a, ok := asElem(item)
	return ok && v.k.Contains(a.Lowest().Field()), nil
}

// Call moves a number or an element into the field, or builds an element from its coefficients.
func (v fieldValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		if a, ok := asElem(args.Values[0]); ok {
			a, err := moveTo(v.k, a)
			return elemValue(a), err
		}
		if coeffs, ok, err := as[[]nf.Elem](ctx, args.Values[0]); err != nil {
			return nil, err
		} else if ok && v.k != nf.Q {
			return v.fromCoeffs(coeffs)
		}
	}
	return nil, fault.New(fault.Type, "a field is called with one number or element, as in K(3), or with coefficients, as in K([1, 2])")
}

func (v fieldValue) fromCoeffs(coeffs []nf.Elem) (_ runtime.Value, err error) {
	if len(coeffs) > v.k.Degree() {
		return nil, fault.New(fault.Value, "an element of %s has %d coefficients, not %d", v.k, v.k.Degree(), len(coeffs))
	}
	for i, c := range coeffs {
		if coeffs[i], err = moveTo(v.k.Base(), c); err != nil {
			return nil, err
		}
	}
	return elemValue(v.k.FromCoeffs(coeffs...)), nil
}

// moveTo returns a as an element of k, which may lie above or below its own field.
func moveTo(k *nf.Field, a nf.Elem) (nf.Elem, error) {
	moved, ok := a.Lowest().Down(k)
	if !ok {
		return a, fault.New(fault.Value, "%.200s does not lie in %s", a, fieldValue{k})
	}
	return moved, nil
}
