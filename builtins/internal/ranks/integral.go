package ranks

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/integral"
	"desc/runtime"
)

// IntegralPoints declares the functions that solve equations in integers.
func IntegralPoints() bind.Subject {
	options := fmt.Sprintf("generators = nil, effort = 0, primes = [], saturation = %d)", integral.DefaultSaturation)
	return bind.Subject{Title: "Integral points", Intro: "The method is described in [Integral points](integral-points.md).", Types: []bind.TypeHelp{
		solutionAttrs.Describe("list of integral points", "All the integral points, in order of x and then y. It has `len`, `L[i]`, slices and loops, and equals the list of its items."),
	}, Builtins: []bind.Builtin{{
		Sig: "integral_points(E, " + options,
		Help: `All the points of this model of a curve over Q with integer x and y, or an error of kind "undecided" if generators of E(Q) are not proved. ` +
			"Generators that you pass are refused if they are shown to be too few; if descent does not confirm their number, it is a hypothesis of the list. The other arguments are those of mordell_weil.",
		Example: "integral_points(curve([0, -2]))", Output: "[(3, -5), (3, 5)]",
		Run: bind.Fn5(func(ctx context.Context, e *ec.Curve, generators runtime.Value, effort int, primes []*big.Int, limit int) (solutionValue, error) {
			s, err := solveInIntegers(ctx, integral.OfCurve(e), false, generators, effort, primes, limit)
			return solutionValue{bind.ValueOf(curves.PointValues(e, s.Points)).(*runtime.List), s.Assumes}, err
		}),
	}, {
		Sig: "integral_points(equation, " + options,
		Help: "The integer pairs [x, y] on an equation with the terms of a Weierstrass equation, and any coefficients of y^2 and x^3. " +
			"It is text, or a polynomial that is to vanish. Generators are pairs in the same coordinates.",
		Example: `integral_points("6*y^2 = x*(x + 1)*(2*x + 1)")`, Output: "[[-1, 0], [0, 0], [1, -1], [1, 1], [24, -70], [24, 70]]",
		Run: bind.Fn5(func(ctx context.Context, text equationText, generators runtime.Value, effort int, primes []*big.Int, limit int) (solutionValue, error) {
			q, exchanged, err := text.read(ctx)
			if err != nil {
				return solutionValue{}, err
			}
			s, err := solveInIntegers(ctx, q, exchanged, generators, effort, primes, limit)
			pairs := nf.Each(s.Points, func(p ec.Point) []nf.Elem { return []nf.Elem{p.X, p.Y} })
			if exchanged {
				pairs = nf.Each(pairs, func(p []nf.Elem) []nf.Elem { return []nf.Elem{p[1], p[0]} })
				slices.SortStableFunc(pairs, func(p, q []nf.Elem) int { return p[0].Sub(q[0]).Sign() })
			}
			return solutionValue{bind.ValueOf(pairs).(*runtime.List), s.Assumes}, err
		}),
	}, {
		Sig: "thue(F, n)", Help: "All the integer pairs [x, y] with F(x, y) = n, in order, for a binary form over Q. A polynomial in one variable is made homogeneous. " +
			"The result rests on no hypothesis. Powers of linear and of indefinite quadratic forms are refused.",
		Example: "thue(x^3 - 2*y^3, 6)", Output: "[[2, 1]]",
		Run: bind.Fn2(thue),
	}}, Conversions: []bind.Conversion{bind.Accepts("an equation", asEquationText)}}
}

// equationText is an equation as the user wrote it.
type equationText string

func asEquationText(ctx context.Context, v runtime.Value) (equationText, bool, error) {
	if text, ok := v.(runtime.Str); ok {
		return equationText(text), true, nil
	}
	f, ok, err := bind.As[poly.Poly](ctx, v)
	if !ok || f.Degree() < 1 {
		return "", false, err
	}
	if f.Field() != nf.Q {
		return "", false, fault.New(fault.Unsupported, "integral points are found only over Q, and %.200s is over %s", f, f.Field())
	}
	return equationText(f.String() + " = 0"), true, nil
}

// read returns the equation, and whether its first variable is the y of the curve.
func (text equationText) read(ctx context.Context) (q integral.Equation, exchanged bool, err error) {
	reader := curvetext.Reader{Models: true}
	c, err := reader.Read(string(text))
	if err == nil && c.Written != nil && len(c.Written.Variables()) == 2 {
		vars, f := c.Written.Variables(), c.Written.Forms[0]
		names := []poly.Poly{poly.Var("x"), poly.Var("y")}
		if exchanged = f.DegreeIn(vars[0]) < f.DegreeIn(vars[1]); exchanged {
			slices.Reverse(names)
		}
		c, err = reader.Read(f.Substitute(vars, names).String() + " = 0")
	}
	if err != nil {
		return q, false, err
	}
	if c.Model != nil && c.Model.Scale == nil {
		return q, false, fault.New(fault.Unsupported, "integral points are found on y^2 = a cubic in x and on Weierstrass equations, but not on %.200s", text)
	}
	e, err := ec.FromText(ctx, c)
	if c.Model != nil {
		return integral.Equation{Curve: e, Scale: *c.Model.Scale}, exchanged, err
	}
	return integral.OfCurve(e), exchanged, err
}

func solveInIntegers(ctx context.Context, q integral.Equation, exchanged bool, generators runtime.Value, effort int, primes []*big.Int, limit int) (integral.Solution, error) {
	if err := q.Curve.OverQ(); err != nil {
		return integral.Solution{}, err
	}
	opts, done, err := strategyOptions(ctx, q.Curve, nil, effort, primes)
	if err != nil {
		return integral.Solution{}, err
	}
	defer done()
	if generators == nil || generators == runtime.Nil {
		return q.Solve(ctx, opts, limit)
	}
	items, err := bind.Unpack[[]runtime.Value](ctx, generators, 1)
	if err != nil {
		return integral.Solution{}, err
	}
	points := make([]ec.Point, len(items))
	for i, item := range items {
		if xy, ok, _ := bind.As[[]nf.Elem](ctx, item); ok && (exchanged || !q.Scale.IsOne()) {
			if exchanged {
				slices.Reverse(xy)
			}
			if len(xy) != 2 || !q.Curve.Contains(ec.Point{X: xy[0], Y: xy[1]}.Map(q.Scale.Mul)) {
				return integral.Solution{}, fault.New(fault.Value, "%.200s is not a point [x, y] of the equation", item)
			}
			item = bind.ValueOf(nf.Each(xy, q.Scale.Mul))
		}
		if points[i], err = curves.RationalPointOn(ctx, q.Curve, item); err != nil {
			return integral.Solution{}, err
		}
	}
	return q.SolveWith(ctx, points, opts, limit)
}

func thue(ctx context.Context, f poly.Poly, n *big.Rat) ([]integral.Pair, error) {
	if f = f.Map(nf.Elem.Lowest); f.Field() != nf.Q {
		return nil, fault.New(fault.Unsupported, "Thue equations are solved only over Q, and %.200s is over %s", f, f.Field())
	}
	if len(f.Vars()) > 2 {
		return nil, fault.New(fault.Value, "a Thue equation has two variables, and %.200s has %d", f, len(f.Vars()))
	}
	if dense, ok := f.Dense(); ok && f.Degree() > 0 {
		coeffs := slices.Clone(dense)
		slices.Reverse(coeffs)
		f = poly.Form([]string{"x", "y"}, dense.Degree(), coeffs)
	}
	return integral.Thue(ctx, f, [2]string(append(slices.Clone(f.Vars()), "y", "z")), nf.Rat(n))
}

// solutionValue is a list that is complete under some hypotheses.
type solutionValue struct {
	items   *runtime.List
	assumes hypothesis.Set
}

var solutionAttrs = bind.Attrs[solutionValue]{
	bind.Attr("points", "The same items, as a plain list.", solutionValue.list),
	bind.Attr("assumes", `The hypotheses under which the list is complete, such as ["GRH"], or ["rank 2"] after generators were given.`,
		func(v solutionValue) []string { return v.assumes }),
}

func (v solutionValue) list() *runtime.List { return runtime.NewList(slices.Clone(v.items.Items)...) }

func (solutionValue) Type() string             { return "list of integral points" }
func (v solutionValue) String() string         { return v.items.String() + v.assumes.Clause() }
func (v solutionValue) Len() int               { return v.items.Len() }
func (v solutionValue) At(i int) runtime.Value { return v.items.At(i) }
func (solutionValue) FieldNames() []string     { return solutionAttrs.Names() }

func (v solutionValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return solutionAttrs.Get(ctx, v, name)
}

func (v solutionValue) JSON(context.Context) (runtime.Value, error) { return v.items, nil }
func (v solutionValue) Export(x *show.Exporter) show.Code           { return x.Value(v.items) }

// asPair turns a point of a curve into the list of its coordinates, so that both spellings compare equal.
func asPair(v runtime.Value) runtime.Value {
	if p, ok := v.(curves.PointValue); ok {
		return bind.ValueOf(p.Coordinates())
	}
	return v
}

// Contains takes a point of a curve, or its coordinates.
func (v solutionValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	if _, isList := asPair(item).(*runtime.List); !isList {
		return false, fault.New(fault.Type, "a list of integral points holds points or pairs [x, y], not %s", runtime.Describe(item))
	}
	for _, own := range v.items.Items {
		if same, err := samePoint(ctx, own, item); same || err != nil {
			return same, err
		}
	}
	return false, nil
}

// samePoint compares by coordinates, except that points of different curves differ.
func samePoint(ctx context.Context, a, b runtime.Value) (bool, error) {
	if a.Type() != b.Type() {
		a, b = asPair(a), asPair(b)
	}
	return runtime.Equal(ctx, a, b)
}

func (v solutionValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if w, ok := other.(solutionValue); ok {
		other = w.items
	}
	list, ok := other.(*runtime.List)
	if !ok || list.Len() != v.Len() {
		return false, nil
	}
	for i, item := range list.Items {
		if same, err := samePoint(ctx, v.At(i), item); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}
