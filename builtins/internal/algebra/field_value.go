package algebra

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

// FieldValue is Q, a number field, or a product of fields that some computation has made.
type FieldValue struct{ K *nf.Field }

var fieldAttrs = bind.Attrs[*nf.Field]{
	bind.Attr("gen", "The generator over the base field.", (*nf.Field).Gen),
	bind.Attr("degree", "The degree over the base field.", (*nf.Field).Degree),
	bind.Attr("absolute_degree", "The degree over Q.", (*nf.Field).Dim),
	bind.Attr("base", "The field that it extends; nil for Q.", (*nf.Field).Base),
	bind.Attr("polynomial", "The monic polynomial of the generator over the base field, in x.", func(k *nf.Field) nf.Poly {
		return k.Gen().CharPoly()
	}),
	bind.CostlyAttr("is_field", "False for a product of fields, such as solve_norm(a, b) makes when a is a cube.",
		func(ctx context.Context, k *nf.Field) (bool, error) { return k.IsField(ctx) }),
}

func (FieldValue) Type() string             { return "number field" }
func (v FieldValue) Key() runtime.Value     { return runtime.Str(v.K.Key()) }
func (v FieldValue) Fields() runtime.Fields { return fieldAttrs.Of(v.K) }

func (v FieldValue) String() string {
	if v.K == nf.Q {
		return "Q"
	}
	return v.K.String() + " with " + v.K.Relations()
}

func (v FieldValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(FieldValue)
	return ok && v.K.Equal(w.K), nil
}

func (v FieldValue) JSON(context.Context) (runtime.Value, error) {
	if v.K == nf.Q {
		return runtime.Str("Q"), nil
	}
	return new(runtime.Record).Set("base", bind.ValueOf(v.K.Base())).Set("gen", runtime.Str(v.K.Name())).
		Set("polynomial", bind.ValueOf([]nf.Elem(v.K.Modulus()))), nil
}

func (v FieldValue) Contains(_ context.Context, item runtime.Value) (bool, error) {
	a, ok := AsElem(item)
	return ok && v.K.Contains(a.Lowest().Field()), nil
}

// Call moves a number or an element into the field, or builds an element from its coefficients.
func (v FieldValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		if a, ok := AsElem(args.Values[0]); ok {
			a, err := MoveTo(v.K, a)
			return ElemValue(a), err
		}
		if coeffs, ok, err := bind.As[[]nf.Elem](ctx, args.Values[0]); err != nil {
			return nil, err
		} else if ok && v.K != nf.Q {
			return v.fromCoeffs(coeffs)
		}
	}
	return nil, fault.New(fault.Type, "a field is called with one number or element, as in K(3), or with coefficients, as in K([1, 2])")
}

func (v FieldValue) fromCoeffs(coeffs []nf.Elem) (_ runtime.Value, err error) {
	if len(coeffs) > v.K.Degree() {
		return nil, fault.New(fault.Value, "an element of %s has %d coefficients, not %d", v.K, v.K.Degree(), len(coeffs))
	}
	for i, c := range coeffs {
		if coeffs[i], err = MoveTo(v.K.Base(), c); err != nil {
			return nil, err
		}
	}
	return ElemValue(v.K.FromCoeffs(coeffs...)), nil
}

// MoveTo returns a as an element of k, which may lie above or below its own field.
func MoveTo(k *nf.Field, a nf.Elem) (nf.Elem, error) {
	moved, ok := a.Lowest().Down(k)
	if !ok {
		return a, fault.New(fault.Value, "%.200s does not lie in %s", a, FieldValue{k})
	}
	return moved, nil
}
