package surfaces

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/base/fault"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/surface"
	"desc/runtime"
)

// savedForms read back what str, json and write_csv write.
func savedForms() []bind.Builtin {
	return []bind.Builtin{{
		Sig: "curve(text, over = nil)", Help: "The curve of a text or of JSON, over the function field that it names or that is given as over.",
		Example: `curve("y^2 = x^3 + x/t over Q(t)").j`, Output: "1728",
		Run: bind.Fn2(func(_ context.Context, text curves.Saved, over fieldValue) (*surface.Curve, error) {
			c, err := curvetext.Reader{AnyField: true, Parameter: over.name}.Read(string(text))
			if err != nil {
				return nil, err
			} else if c.Family == nil && over.name == "" {
				return nil, errOtherForm()
			} else if c.Family == nil || over.name != "" && over.name != c.Family.Parameter {
				return nil, fault.New(fault.Value, "the text names another field than %s", over)
			}
			return surface.New(c.Family.Parameter, c.Family.Ainvs)
		}),
	}, {
		Sig: "point(E, saved)", Help: "The section that was saved by str, json or write_csv.",
		Example: withSection + "point(E, json(2*P)) == 2*P", Output: "true",
		Run: bind.Fn2(savedSection),
	}, {
		Sig: "parse_points(E, text)", Help: "The sections in a list that was saved so.",
		Example: withSection + "parse_points(E, str([P, E.zero]))", Output: "[(t, t), O]",
		Run: bind.Fn2(func(_ context.Context, e *surface.Curve, text string) ([]sectionValue, error) {
			if text == "[]" {
				return nil, nil
			}
			return parseSections(e, text)
		}),
	}}
}

// JSON names the field, which the coefficients need not show.
func (v CurveValue) JSON(ctx context.Context) (runtime.Value, error) {
	ainvs, err := v.Fields().Field(ctx, "ainvs")
	return new(runtime.Record).Set("ainvs", ainvs).Set("field", runtime.Str(curvetext.FunctionField(v.E.Name))), err
}

func savedSection(ctx context.Context, e *surface.Curve, saved runtime.Value) (sectionValue, error) {
	text, isText, err := bind.As[curves.Saved](ctx, saved)
	if err != nil {
		return sectionValue{}, err
	} else if !isText {
		p, err := SectionOn(ctx, e, saved)
		return sectionValue{e, p}, err
	}
	sections, err := parseSections(e, string(text))
	if err != nil {
		return sectionValue{}, err
	} else if len(sections) != 1 {
		return sectionValue{}, fault.New(fault.Value, "expected one point, and the text holds %d", len(sections))
	}
	return sections[0], nil
}

func parseSections(e *surface.Curve, text string) ([]sectionValue, error) {
	given, err := curvetext.Reader{Parameter: e.Name}.Sections(text)
	sections := make([]surface.Section, len(given))
	for i := 0; i < len(given) && err == nil; i++ {
		if xy := given[i]; xy != nil {
			sections[i], err = e.Point(xy[0], xy[1])
		}
	}
	return sectionValues(e, sections), err
}
