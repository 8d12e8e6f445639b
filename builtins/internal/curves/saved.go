package curves

import (
	"context"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/runtime"
)

// Saved is a curve or a point as text. What parse_json returns for one counts too, and is written as JSON again.
type Saved string

func asSaved(ctx context.Context, v runtime.Value) (Saved, bool, error) {
	switch v := v.(type) {
	case runtime.Str:
		return Saved(v), true, nil
	case *runtime.List:
		if _, plain, _ := bind.As[[]*big.Rat](ctx, v); plain && v.Len() > 0 || !isData(v, 0) {
			return "", false, nil
		}
	case *runtime.Record:
	default:
		return "", false, nil
	}
	text, err := runtime.JSON(ctx, v)
	return Saved(text), err == nil, err
}

// isData reports whether a list holds only rationals, strings and such lists. An element of a field would lose
// its field in JSON.
func isData(list *runtime.List, depth int) bool {
	for _, item := range list.Items {
		_, isNumber := runtime.AsRat(item)
		_, isText := item.(runtime.Str)
		inner, isList := item.(*runtime.List)
		isNested := isList && depth < nf.MaxDegree && isData(inner, depth+1)
		if !isNumber && !isText && !isNested {
			return false
		}
	}
	return true
}

// ReaderOver returns the reader for text over a number field, which may be nil or Q.
func ReaderOver(k *nf.Field) curvetext.Reader {
	if k == nf.Q {
		k = nil
	}
	return curvetext.Reader{Field: k, AnyField: true}
}

func savedCurve(ctx context.Context, text Saved, primes []*big.Int, over *nf.Field) (*ec.Curve, error) {
	read, err := ReaderOver(over).Read(string(text))
	if err != nil {
		return nil, err
	} else if read.Characteristic != nil || read.Family != nil { // it is another form of curve that was meant
		return nil, &bind.Misfit{Index: 0, Want: "a curve over a number field", Got: "one over another field"}
	}
	e, err := ec.FromText(ctx, read)
	if err == nil && over != nil {
		e, err = baseChange(ctx, e, over)
	}
	if err != nil {
		return nil, err
	}
	return e, e.Primes.Supply(ctx, primes...)
}

func savedPoint(e *ec.Curve, text Saved) (ec.Point, error) {
	given, err := ReaderOver(e.Field()).OnePoint(string(text))
	if err != nil {
		return ec.Point{}, err
	}
	points, err := e.PointsFromText([]curvetext.Point{given})
	if err != nil {
		return ec.Point{}, err
	}
	return points[0], nil
}

// ParsePoints reads points with coordinates in the field of e, or in the extension over if that is not nil.
func ParsePoints(ctx context.Context, e *ec.Curve, text string, over *nf.Field) ([]PointValue, error) {
	if over == nil {
		over = e.Field()
	} else if _, err := baseChange(ctx, e, over); err != nil {
		return nil, err
	}
	points, err := curvetext.CheckedPoints(ReaderOver(over), text, e.PointsFromText)
	return PointValues(e, points), err
}

// JSON is the list of coefficients, which only over Q says all.
func (v CurveValue) JSON(context.Context) (runtime.Value, error) {
	ainvs := bind.ValueOf(v.E.Ainvs())
	if k := v.E.Field(); k != nf.Q {
		return new(runtime.Record).Set("ainvs", ainvs).Set("field", runtime.Str(k.Described())), nil
	}
	return ainvs, nil
}

// Bare puts lists of coefficients for the curves in some data, for a record that names their field once.
func Bare(v runtime.Value) runtime.Value {
	switch v := v.(type) {
	case CurveValue:
		return bind.ValueOf(v.E.Ainvs())
	case *runtime.List:
		return runtime.NewList(seq.Map(v.Items, Bare)...)
	case *runtime.Record:
		record := new(runtime.Record)
		for _, name := range v.FieldNames() {
			field, _ := v.Field(context.Background(), name) // a record's fields cannot fail
			record.Set(name, Bare(field))
		}
		return record
	}
	return v
}
