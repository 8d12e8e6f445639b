package ranks

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/integral"
	"desc/runtime"
)

// IntegralPoints declares the functions that solve equations in integers.
func IntegralPoints() bind.Subject {
	const options = "generators = nil, effort = 0, primes = [], saturation = nil)"
	optionsForS := strings.Replace(options, " primes = [],", "", 1)
	return bind.Subject{Title: "Integral points", Intro: "The method is described in [Integral points](equations.md#integral-points).", Types: []bind.TypeHelp{
		solutionAttrs.Describe("list of integral points",
			"All the integral points, in order of the first coordinate and then the next. "+
				"It has `len`, `L[i]`, slices and loops. With `in` and `==`, a point is the same as the list of its "+
				"coordinates."),
	}, Builtins: []bind.Builtin{{
		Sig: "integral_points(E, " + options,
		Help: `All the points of this model of a curve over Q with integer x and y, or an error of kind "undecided" if generators of E(Q) are not proved. ` +
			"Generators that you pass are refused if they are shown to be too few; if descent does not confirm " +
			"their number, it is a hypothesis of the list. " +
			"The other arguments are those of mordell_weil.",
		Example: "integral_points(curve([0, -2]))", Output: "[(3, -5), (3, 5)]",
		Run: bind.Fn5(func(ctx context.Context, e *ec.Curve, generators runtime.Value, effort int, primes []*big.Int,
			limit *big.Int) (solutionValue, error) {
			r := integralRequest{generators: generators, effort: effort, primes: primes, limit: limit}
			return r.onCurve(ctx, e)
		}),
	}, {
		Sig: "integral_points(equation, " + options,
		Help: "All the integer solutions of a smooth plane cubic, an equation of genus one that is quadratic in a " +
			"variable, two quadratics in three variables, or a Thue equation. The equation is given as for rank. " +
			"The coordinates are in the order x, y, z and then the alphabet. " +
			"Generators are solutions in rational numbers, or points of the Jacobian.",
		Example: `integral_points("y^2 = 2x^4 - 1")[-1]`, Output: "[13, 239]",
		Run: bind.Fn5(func(ctx context.Context, q equationArg, generators runtime.Value, effort int, primes []*big.Int,
			limit *big.Int) (solutionValue, error) {
			r := integralRequest{generators: generators, effort: effort, primes: primes, limit: limit}
			return r.onEquation(ctx, q)
		}),
	}, {
		Sig: "s_integral_points(E, primes, " + optionsForS,
		Help: "All the points of this model of a curve over Q whose denominators hold only the given primes. " +
			"The rest is as for integral_points.",
		Example: "s_integral_points(curve([0, -2]), [2, 5])",
		Output:  "[(129/100, -383/1000), (129/100, 383/1000), (3, -5), (3, 5)]",
		Run: bind.Fn5(func(ctx context.Context, e *ec.Curve, s []*big.Int, generators runtime.Value, effort int,
			limit *big.Int) (solutionValue, error) {
			r := integralRequest{s: s, generators: generators, effort: effort, limit: limit}
			return r.onCurve(ctx, e)
		}),
	}, {
		Sig:     "s_integral_points(equation, primes, " + optionsForS,
		Help:    "The same for an equation with the terms of a Weierstrass equation, as lists of coordinates.",
		Example: `s_integral_points("6y^2 = x(x + 1)(2x + 1)", [2])[-1]`, Output: "[24, 70]",
		Run: bind.Fn5(func(ctx context.Context, q equationArg, s []*big.Int, generators runtime.Value, effort int,
			limit *big.Int) (solutionValue, error) {
			r := integralRequest{s: s, generators: generators, effort: effort, limit: limit}
			return r.onEquation(ctx, q)
		}),
	}, {
		Sig: "thue(F, n)", Help: "All the integer pairs [x, y] with F(x, y) = n, in order, for a binary form over Q. A polynomial in one variable is made homogeneous. " +
			"The result rests on no hypothesis. Powers of linear and of indefinite quadratic forms are refused.",
		Example: "thue(x^3 - 2*y^3, 6)", Output: "[[2, 1]]",
		Run: bind.Fn2(thue),
	}}}
}

// integralRequest holds the arguments that follow the curve or the equation.
type integralRequest struct {
	s, primes  []*big.Int
	generators runtime.Value
	effort     int
	limit      *big.Int
}

// options checks them. done clears the progress from the terminal.
func (r integralRequest) options(ctx context.Context) (opts integral.Options, done func(), err error) {
	opts = integral.Options{S: r.s}
	if opts.Saturation, err = saturationLimit(r.limit); err != nil {
		return opts, nil, err
	}
	if _, err := algebra.KnownPrimes(ctx, r.s); err != nil {
		return opts, nil, err
	}
	if r.generators != nil && r.generators != runtime.Nil {
		items, err := bind.Unpack[[]runtime.Value](ctx, r.generators, 1)
		if err != nil {
			return opts, nil, fault.New(fault.Type, "the generators must be a list of points, not %s",
				runtime.Describe(r.generators))
		}
		opts.Generators, err = seq.Try(items, func(item runtime.Value) (integral.Generator, error) { return generatorOf(ctx, item) })
		if err != nil {
			return opts, nil, err
		}
	}
	opts.Strategy, done = progressOptions(ctx, r.effort)
	return opts, done, nil
}

func generatorOf(ctx context.Context, item runtime.Value) (integral.Generator, error) {
	if p, ok := item.(curves.PointValue); ok {
		point, err := curves.RationalPointOn(ctx, p.E, p)
		return integral.Generator{Curve: p.E, Point: point}, cmp.Or(err, p.E.OverQ())
	}
	coordinates, ok, err := bind.As[[]*big.Rat](ctx, item)
	if err == nil && !ok {
		err = fault.New(fault.Type, "a generator is a point or a list of rational coordinates, not %.200s", item)
	}
	return integral.Generator{Coordinates: seq.Map(coordinates, nf.Rat)}, err
}

func (r integralRequest) onCurve(ctx context.Context, e *ec.Curve) (solutionValue, error) {
	if items, ok, _ := bind.As[[]runtime.Value](ctx, r.generators); ok && items != nil {
		points, err := curves.RationalPointsOn(ctx, e, items) // which takes more spellings
		if err != nil {
			return solutionValue{}, err
		}
		r.generators = bind.ValueOf(curves.PointValues(e, points))
	}
	opts, done, err := r.options(ctx)
	if err != nil {
		return solutionValue{}, err
	}
	defer done()
	if err := e.Primes.Supply(ctx, r.primes...); err != nil {
		return solutionValue{}, err
	}
	s, err := integral.OnCurve(ctx, e, opts)
	points := seq.Map(s.Points, func(p []nf.Elem) ec.Point { return ec.Point{X: p[0], Y: p[1]} })
	return solutionValue{bind.ValueOf(curves.PointValues(e, points)).(*runtime.List), s.Assumes, s.Proof}, err
}

func (r integralRequest) onEquation(ctx context.Context, q equationArg) (solutionValue, error) {
	c, err := q.read(ctx)
	if err != nil {
		return solutionValue{}, err
	}
	known, err := q.knownPrimes(ctx, r.primes)
	if err != nil {
		return solutionValue{}, err
	}
	opts, done, err := r.options(ctx)
	if err != nil {
		return solutionValue{}, err
	}
	defer done()
	s, err := integral.OnEquation(ctx, c, known, opts)
	return solutionValue{bind.ValueOf(s.Points).(*runtime.List), s.Assumes, s.Proof}, err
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
