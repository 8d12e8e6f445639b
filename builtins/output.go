package builtins

import (
	"cmp"
	"context"
	"math/big"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/internal/curve/ec"
	"desc/internal/plot"
	"desc/internal/sweep"
	"desc/runtime"
)

func output() subject {
	return subject{title: "LaTeX, other systems and pictures", intro: "See [Output and files](output.md).", builtins: []builtin{{
		sig: "latex(v)", help: "v as LaTeX, for use in math mode.",
		example: "print(latex(x^10 - 3/4*y))", output: `x^{10} - \frac{3}{4} y`,
		run: fn1(latex),
	}, {
		sig: "to_gp(v, name = nil)", help: "GP code that ends in v, or assigns it to name.",
		example: "print(to_gp(curve([0, 0, 1, -1, 0])))", output: "ellinit([0, 0, 1, -1, 0])",
		run: exportTo(gpDialect),
	}, {
		sig: "to_sage(v, name = nil)", help: "Sage code that ends in v, or assigns it to name.",
		example: "print(to_sage(curve([0, 0, 1, -1, 0])))", output: "EllipticCurve(QQ, [0, 0, 1, -1, 0])",
		run: exportTo(sageDialect),
	}, {
		sig: "to_magma(v, name = nil)", help: "Magma code that ends in v, or assigns it to name.",
		example: `print(to_magma(curve([0, 0, 1, -1, 0]), "E"))`, output: "E := EllipticCurve([Rationals() | 0, 0, 1, -1, 0]);",
		run: exportTo(magmaDialect),
	}, {
		sig:     "plot(path, E, points = [], title = nil, window = nil)",
		help:    "Writes an SVG picture of the real points of a curve over Q, with rational points marked. window is [x0, x1, y0, y1].",
		example: `E = curve([0, -1, 1, 0, 0]); plot("E.svg", E, E.torsion); "(1, -1)" in read_text("E.svg")`, output: "true",
		run: fn5(plotCurve),
	}, {
		sig:     "plot(path, C, points = [], title = nil, window = nil)",
		help:    "The same for a plane cubic, in the plane z = 1. Its points are lists [x, y, z].",
		example: `plot("C.svg", cubic(x^3 + y^3 - 9*z^3), [[1, 2, 1]]); "(1, 2)" in read_text("C.svg")`, output: "true",
		run: fn5(plotCubic),
	}, {
		sig:     "plot(path, sweep, title = nil)",
		help:    "Writes an SVG picture of the bounds in the sweep file with the path sweep, over its box of parameters.",
		example: `try { plot("z9.svg", "z9.jsonl") } catch e { print(e.kind) }`, output: "io",
		run: fn3(plotSweep),
	}}}
}

func plotCurve(ctx context.Context, path string, e *ec.Curve, points []runtime.Value, title string, window []*big.Rat) (runtime.Value, error) {
	left, right := e.Sides()
	figure := plot.Curve{Equation: left.Sub(right), Weierstrass: true, Title: cmp.Or(title, e.String()), Window: nf.Each(window, nf.Rat)}
	for _, item := range points {
		p, err := rationalPointOn(ctx, e, item)
		if err != nil {
			return nil, err
		}
		if !p.IsZero() {
			figure.Points = append(figure.Points, [2]nf.Elem{p.X.Lowest(), p.Y.Lowest()})
		}
	}
	return saveFigure(ctx, path, figure)
}

func plotCubic(ctx context.Context, path string, c cubicValue, points [][]*big.Rat, title string, window []*big.Rat) (runtime.Value, error) {
	figure := plot.Curve{Title: cmp.Or(title, c.String()), Window: nf.Each(window, nf.Rat)}
	for _, part := range c.c.Form.CoeffsIn("z") {
		figure.Equation = figure.Equation.Add(part)
	}
	for _, coordinates := range points {
		p, err := c.point(ctx, nf.Each(coordinates, nf.Rat))
		if err != nil {
			return nil, err
		}
		if p[2].IsZero() {
			figure.AtInfinity++
		} else {
			figure.Points = append(figure.Points, [2]nf.Elem{p[0].Div(p[2]), p[1].Div(p[2])})
		}
	}
	return saveFigure(ctx, path, figure)
}

func saveFigure(ctx context.Context, path string, figure plot.Curve) (runtime.Value, error) {
	svg, err := figure.SVG(ctx)
	if err != nil {
		return nil, err
	}
	return saveSVG(ctx, path, svg)
}

func plotSweep(ctx context.Context, path, source, title string) (runtime.Value, error) {
	file, err := sweep.Read(source)
	if err != nil {
		return nil, err
	}
	return saveSVG(ctx, path, plot.Sweep(file, title))
}

// saveSVG insists on the suffix, so that swapped arguments cannot overwrite a sweep.
func saveSVG(ctx context.Context, path, svg string) (runtime.Value, error) {
	if !strings.HasSuffix(strings.ToLower(path), ".svg") {
		return nil, fault.New(fault.Value, "plot writes SVG, so the path must end in .svg, not %q", path)
	}
	return save(ctx, textfile.Write, path, svg)
}
