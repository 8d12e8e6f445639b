package runtime

import (
	"context"
	"slices"
	"strings"

	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
)

// Assumes returns the hypotheses of a result, which are the strings in its field assumes. Every form of output
// calls it, so a type needs only that field to have them shown. Records and modules are the script's own data.
func Assumes(ctx context.Context, v Value) (hypotheses []string, err error) {
	switch v.(type) {
	case *Record, *module:
		return nil, nil
	}
	owner, ok := FieldsOf(v)
	if !ok {
		return nil, nil
	}
	field, err := owner.Field(ctx, "assumes")
	if list, ok := field.(*List); ok {
		for _, item := range list.Items {
			hypotheses = append(hypotheses, item.String())
		}
	}
	return hypotheses, err
}

// Unstated returns the hypotheses of v that a text for it does not name.
func Unstated(ctx context.Context, v Value, text string) ([]string, error) {
	hypotheses, err := Assumes(ctx, v)
	return slices.DeleteFunc(hypotheses, func(name string) bool { return strings.Contains(text, name) }), err
}

// stating writes the text of a value, and after it any hypothesis that the text leaves out.
func (p *printer) stating(v Value, text string) {
	var unstated []string
	unstated, p.err = Unstated(p.ctx, v, text)
	p.WriteString(text + hypothesis.Set(unstated).Clause())
}

// dataOf returns what stands for v in JSON. If v has hypotheses, that is an object with the member assumes.
func dataOf(ctx context.Context, v Value) (data Value, err error) {
	switch owner := v.(type) {
	case HasJSON:
		data, err = owner.JSON(ctx)
	case HasSummary:
		fields, _ := FieldsOf(v)
		summary := &Record{names: owner.Summary()}
		summary.values, err = seq.Try(summary.names, func(name string) (Value, error) { return fields.Field(ctx, name) })
		data = summary
	default:
		data = Str(v.String())
	}
	if err != nil {
		return nil, err
	}
	hypotheses, err := Assumes(ctx, v)
	if len(hypotheses) == 0 || err != nil {
		return data, err
	}
	whole, names := new(Record), NewList()
	if record, ok := data.(*Record); ok {
		whole.names, whole.values = slices.Clone(record.names), slices.Clone(record.values)
	} else {
		whole.Set("value", data)
	}
	for _, name := range hypotheses {
		names.Items = append(names.Items, Str(name))
	}
	return whole.Set("assumes", names), nil
}
