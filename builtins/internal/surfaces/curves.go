package surfaces

import (
	"cmp"
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/surface"
	"desc/runtime"
)

const withSection = overQt + "E = curve([-t^2, t^2]); P = point(E, t, t); "

// Curves declares the elliptic curves over Q(t) and their sections.
func Curves() bind.Subject {
	return bind.Subject{Title: "Curves over Q(t)", Intro: "They are introduced in [Families over Q(t)](sweeps.md#families-over-qt).", Conversions: []bind.Conversion{
		bind.Wraps(func(e *surface.Curve) CurveValue { return CurveValue{e} }, func(v CurveValue) *surface.Curve { return v.E }),
	}, Types: []bind.TypeHelp{
		curveAttrs.Describe("curve over a function field", "An elliptic curve in Weierstrass form over Q(t)."),
		sectionAttrs.Describe("section", "A point of such a curve. Sections add, subtract and are multiplied by integers."),
		torsionAttrs.Describe("group of torsion sections", "The sections of finite order. A loop runs through them."),
	}, Builtins: append([]bind.Builtin{{
		Sig:     "curve(ainvs, over = nil)",
		Help:    "The curve over a function field, which is that of the coefficients if over is not given.",
		Example: overQt + "E = curve([1 - t, -t, -t, 0, 0]); print(E); E.torsion",
		Output:  "y^2 + (-t + 1)*x*y - t*y = x^3 - t*x^2 over Q(t)\nZ/5",
		Run:     bind.Fn2(newCurve),
	}, {
		Sig: "base_change(E, F)", Help: "A curve over Q as a constant curve over a function field.",
		Example: "base_change(curve([0, 1]), function_field())", Output: "y^2 = x^3 + 1 over Q(t)",
		Run: bind.Fn2(func(_ context.Context, e *ec.Curve, k fieldValue) (*surface.Curve, error) {
			if err := e.OverQ(); err != nil {
				return nil, err
			}
			return surface.New(k.name, [5]ratfunc.Func(seq.Map(e.Ainvs(), ratfunc.Const)))
		}),
	}, {
		Sig: "point(E, x, y)", Help: "The section (x, y) of a curve over a function field.",
		Example: withSection + "2*P", Output: "(t^2 - 2*t, -t^3 + 3*t^2 - t)",
		Run: bind.Fn3(func(ctx context.Context, e *surface.Curve, x, y runtime.Value) (sectionValue, error) {
			p, err := SectionOn(ctx, e, runtime.NewList(x, y))
			return sectionValue{e, p}, err
		}),
	}, {
		Sig: "lift_x(E, x)", Help: "The sections with this x.",
		Example: withSection + "[lift_x(E, 0), lift_x(E, 2)]", Output: "[[(0, -t), (0, t)], []]",
		Run: bind.Fn2(func(ctx context.Context, e *surface.Curve, x runtime.Value) ([]sectionValue, error) {
			f, err := baseField(e).function(x)
			if err != nil {
				return nil, err
			}
			sections, err := e.LiftX(ctx, f)
			return sectionValues(e, sections), err
		}),
	}, {
		Sig:     "specialise(E, t0)",
		Help:    "The fibre of a curve at a number. With a rational function for t0, the curve with that in place of t.",
		Example: withSection + "print(specialise(E, 5)); specialise(E, 1/t)",
		Output:  "y^2 = x^3 - 25*x + 25\ny^2 = x^3 - 1/t^2*x + 1/t^2 over Q(t)",
		Run:     bind.Fn2(specialiseCurve),
	}, {
		Sig: "specialise(P, t0)", Help: "The point of that curve which a section gives.",
		Example: withSection + "specialise(2*P, 5)", Output: "(15, -55)",
		Run: bind.Fn2(specialiseSection),
	}, {
		Sig: "specialise(sections, t0)", Help: "The same for each section of a list.",
		Example: withSection + "rank(specialise(E, 5), points: specialise([P, 2*P], 5)).lower", Output: "2",
		Run: bind.Fn2(func(ctx context.Context, sections []sectionValue, at runtime.Value) ([]runtime.Value, error) {
			return seq.Try(sections, func(s sectionValue) (runtime.Value, error) { return specialiseSection(ctx, s, at) })
		}),
	}, {
		Sig: "minimal_section(P)", Help: "The section of P.curve.minimal that corresponds to P.",
		Example: overQt + "minimal_section(point(curve([0, 1/t^4]), 0, 1/t^2))", Output: "(0, t)",
		Run: bind.Fn1(func(ctx context.Context, v sectionValue) (sectionValue, error) {
			m, err := v.e.Minimal(ctx)
			if err != nil {
				return v, err
			}
			return sectionValue{m.To, m.Apply(v.p)}, nil
		}),
	}, {
		Sig:     "independent(sections)",
		Help:    "A longest sublist that is independent modulo torsion. A fibre on which they stay independent is the proof.",
		Example: withSection + "independent([P, 2*P, point(E, 0, t), point(E, 1, 1)])", Output: "[(t, t), (0, t)]",
		Run: bind.Fn1(independent),
	}, {
		Sig: "is_independent(sections)", Help: "Whether the sections are independent modulo torsion.",
		Example: withSection + "is_independent([P, point(E, 0, t)])", Output: "true",
		Run: bind.Fn1(func(ctx context.Context, sections []sectionValue) (bool, error) {
			kept, err := independent(ctx, sections)
			return len(kept) == len(sections), err
		}),
	}, {
		Sig: "height(P)", Help: "The canonical height of a section: the limit of deg x(nP) / n^2, which is rational.",
		Example: withSection + "height(P)", Output: "1/3",
		Run: bind.Fn1(func(ctx context.Context, v sectionValue) (nf.Elem, error) { return v.e.Height(ctx, v.p) }),
	}, {
		Sig: "height_pairing(P, Q)", Help: "The pairing of two sections whose value at P and P is the height of P.",
		Example: withSection + "height_pairing(P, -2*P)", Output: "-2/3",
		Run: bind.Fn2(func(ctx context.Context, p, q sectionValue) (nf.Elem, error) {
			gram, err := heightMatrix(ctx, []sectionValue{p, q})
			if err != nil {
				return nf.Elem{}, err
			}
			return gram[0][1], nil
		}),
	}, {
		Sig: "height_matrix(sections)", Help: "The height pairing of each two sections, as a list of rows.",
		Example: withSection + "height_matrix([P, point(E, 0, t)])", Output: "[[1/3, -1/6], [-1/6, 1/3]]",
		Run: bind.Fn1(heightMatrix),
	}, {
		Sig: "regulator(sections)", Help: "The determinant of that matrix.",
		Example: withSection + "regulator([P, point(E, 0, t)])", Output: "1/12",
		Run: bind.Fn1(func(ctx context.Context, sections []sectionValue) (nf.Elem, error) {
			gram, err := heightMatrix(ctx, sections)
			if err != nil {
				return nf.Elem{}, err
			}
			return matrix.New(gram...).Det(ctx)
		}),
	}, {
		Sig:     "rank(E, points = [])",
		Help:    `There is no descent over Q(t), so this is an error of kind "unsupported" that says what can be done.`,
		Example: withSection + "try { rank(E) } catch e { print(e.kind) }", Output: "unsupported",
		Run: bind.Fn2(func(_ context.Context, e *surface.Curve, _ runtime.Value) (runtime.Value, error) {
			return nil, fault.New(fault.Unsupported, "desc has no descent over %s: len(independent(sections)) is a lower bound on the rank, "+
				"and rank(specialise(E, t0)) gives that of a fibre", baseField(e))
		}),
	}}, savedForms()...)}
}

// errOtherForm declines a call that names no function field, since another form of the builtin was meant.
func errOtherForm() error {
	return &bind.Misfit{Index: 0, Want: "a list of exact numbers", Got: "a list that holds other values"}
}

func newCurve(_ context.Context, values []runtime.Value, over fieldValue) (*surface.Curve, error) {
	k := cmp.Or(over, fieldOf(values...))
	if k.name == "" {
		return nil, errOtherForm()
	}
	a, err := k.functions(values...)
	switch {
	case err != nil:
		return nil, err
	case len(a) == 2:
		return surface.New(k.name, [5]ratfunc.Func{3: a[0], 4: a[1]})
	case len(a) != 5:
		return nil, fault.New(fault.Value, "a curve has the coefficients [a1, a2, a3, a4, a6] or [a4, a6], not a list of %d",
			len(a))
	}
	return surface.New(k.name, [5]ratfunc.Func(a))
}

func specialiseCurve(ctx context.Context, e *surface.Curve, at runtime.Value) (runtime.Value, error) {
	if g, ok := at.(functionValue); ok {
		changed, err := e.Substitute(g.k.name, g.f)
		return CurveValue{changed}, err
	}
	fibre, _, err := fibreAt(ctx, e, at)
	return curves.CurveValue{E: fibre}, err
}

func fibreAt(ctx context.Context, e *surface.Curve, at runtime.Value) (*ec.Curve, nf.Elem, error) {
	t, err := parameter(at)
	if err == nil {
		_, err = t.Field().AsField(ctx)
	}
	if err != nil {
		return nil, t, err
	}
	fibre, err := e.At(t)
	return fibre, t, err
}

func specialiseSection(ctx context.Context, v sectionValue, at runtime.Value) (runtime.Value, error) {
	if g, ok := at.(functionValue); ok {
		changed, err := v.e.Substitute(g.k.name, g.f)
		if err != nil {
			return nil, err
		}
		p, err := surface.SubstituteIn(v.p, g.f)
		return sectionValue{changed, p}, err
	}
	fibre, t, err := fibreAt(ctx, v.e, at)
	if err != nil {
		return nil, err
	}
	return curves.PointValue{E: fibre, P: surface.PointAt(v.p, t)}, nil
}

// onOneCurve takes a list that is not empty, since the forms for points take that.
func onOneCurve(values []sectionValue) (e *surface.Curve, sections []surface.Section, err error) {
	e, sections = values[0].e, make([]surface.Section, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		sections[i], err = values[i].on(e)
	}
	return e, sections, err
}

func independent(ctx context.Context, values []sectionValue) ([]sectionValue, error) {
	e, sections, err := onOneCurve(values)
	if err == nil {
		sections, err = e.Independent(ctx, sections)
	}
	return sectionValues(e, sections), err
}

func heightMatrix(ctx context.Context, values []sectionValue) ([]matrix.Vector, error) {
	e, sections, err := onOneCurve(values)
	if err != nil {
		return nil, err
	}
	return e.HeightMatrix(ctx, sections)
}
