// Package output holds the builtins that write values as LaTeX, as code for other systems, and as pictures.
package output

import (
	"cmp"
	"context"
	"math/big"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/files"
	"desc/builtins/internal/models"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/base/textfile"
	"desc/internal/curve/ec"
	"desc/internal/plot"
	"desc/internal/sweep"
	"desc/runtime"
)

func Formats() bind.Subject {
	return bind.Subject{Title: "LaTeX, other systems and pictures", Intro: "See [Output and files](output.md#output-and-files).", Builtins: []bind.Builtin{{
		Sig: "latex(v)", Help: "v as LaTeX, for use in math mode.",
		Example: "print(latex(x^10 - 3/4*y))", Output: `x^{10} - \frac{3}{4} y`,
		Run: bind.Fn1(show.LaTeX),
	}, {
		Sig: "to_gp(v, name = nil)", Help: "GP code that ends in v, or assigns it to name.",
		Example: "print(to_gp(curve([0, 0, 1, -1, 0])))", Output: "ellinit([0, 0, 1, -1, 0])",
		Run: exportTo(show.GP),
	}, {
		Sig: "to_sage(v, name = nil)", Help: "Sage code that ends in v, or assigns it to name.",
		Example: "print(to_sage(curve([0, 0, 1, -1, 0])))", Output: "EllipticCurve(QQ, [0, 0, 1, -1, 0])",
		Run: exportTo(show.Sage),
	}, {
		Sig: "to_magma(v, name = nil)", Help: "Magma code that ends in v, or assigns it to name.",
		Example: `print(to_magma(curve([0, 0, 1, -1, 0]), "E"))`, Output: "E := EllipticCurve([Rationals() | 0, 0, 1, -1, 0]);",
		Run: exportTo(show.Magma),
	}, {
		Sig:     "plot(path, E, points = [], title = nil, window = nil)",
		Help:    "Writes an SVG picture of the real points of a curve over Q, with rational points marked. window is [x0, x1, y0, y1].",
		Example: `E = curve([0, -1, 1, 0, 0]); plot("E.svg", E, E.torsion); "(1, -1)" in read_text("E.svg")`, Output: "true",
		Run: bind.Fn5(plotCurve),
	}, {
		Sig:     "plot(path, C, points = [], title = nil, window = nil)",
		Help:    "The same for a plane cubic, in the plane z = 1. Its points are lists [x, y, z].",
		Example: `plot("C.svg", cubic(x^3 + y^3 - 9*z^3), [[1, 2, 1]]); "(1, 2)" in read_text("C.svg")`, Output: "true",
		Run: bind.Fn5(plotCubic),
	}, {
		Sig:     "plot(path, sweep, title = nil)",
		Help:    "Writes an SVG picture of the bounds in the sweep file with the path sweep, over its box of parameters.",
		Example: `try { plot("z9.svg", "z9.jsonl") } catch e { print(e.kind) }`, Output: "io",
		Run: bind.Fn3(plotSweep),
	}, {
		Sig: "plot(E, points = [], title = nil, window = nil)", Help: "In a notebook, shows the picture of a curve without writing a file.",
		Example: `try { plot(curve([0, 1])) } catch e { print(e.message) }`, Output: noPlace,
		Run: bind.Fn4(func(ctx context.Context, e *ec.Curve, points []runtime.Value, title string, window []*big.Rat) (runtime.Value, error) {
			return plotCurve(ctx, "", e, points, title, window)
		}),
	}, {
		Sig: "plot(C, points = [], title = nil, window = nil)", Help: "The same for a plane cubic.",
		Example: `try { plot(cubic(x^3 + y^3 - 9*z^3)) } catch e { print(e.kind) }`, Output: "value",
		Run: bind.Fn4(func(ctx context.Context, c models.CubicValue, points [][]*big.Rat, title string, window []*big.Rat) (runtime.Value, error) {
			return plotCubic(ctx, "", c, points, title, window)
		}),
	}}}
}

func exportTo(system *show.System) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, v runtime.Value, name string) (string, error) {
		return system.Export(ctx, v, name, algebra.CommonField)
	})
}

func plotCurve(ctx context.Context, path string, e *ec.Curve, points []runtime.Value, title string, window []*big.Rat) (runtime.Value, error) {
	if err := e.OverQ(); err != nil {
		return nil, err
	}
	left, right := e.Sides()
	figure := plot.Curve{Equation: left.Sub(right), Weierstrass: true, Title: cmp.Or(title, e.String()), Window: seq.Map(window, nf.Rat)}
	for _, item := range points {
		p, err := curves.RationalPointOn(ctx, e, item)
		if err != nil {
			return nil, err
		}
		if !p.IsZero() {
			figure.Points = append(figure.Points, [2]nf.Elem{p.X.Lowest(), p.Y.Lowest()})
		}
	}
	return saveFigure(ctx, path, figure)
}

func plotCubic(ctx context.Context, path string, c models.CubicValue, points [][]*big.Rat, title string, window []*big.Rat) (runtime.Value, error) {
	figure := plot.Curve{Title: cmp.Or(title, c.String()), Window: seq.Map(window, nf.Rat)}
	for _, part := range c.C.Form.CoeffsIn("z") {
		figure.Equation = figure.Equation.Add(part)
	}
	for _, coordinates := range points {
		p, err := models.PointOn(ctx, c.C, seq.Map(coordinates, nf.Rat))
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

const noPlace = `outside a notebook, a picture needs a file, as in plot("curve.svg", ...)`

// saveSVG writes a picture unless the path is "", and shows it if there is a place for that.
// It insists on the suffix, so that swapped arguments cannot overwrite a sweep.
func saveSVG(ctx context.Context, path, svg string) (runtime.Value, error) {
	picture := runtime.ConfigOf(ctx).Picture
	switch {
	case path == "" && picture == nil:
		return nil, fault.New(fault.Value, noPlace)
	case path != "" && !strings.HasSuffix(strings.ToLower(path), ".svg"):
		return nil, fault.New(fault.Value, "a picture is written as SVG, so the path must end in .svg, not %q", path)
	}
	return files.Save(ctx, func(path, svg string) (err error) {
		if path != "" {
			err = textfile.Write(path, svg)
		}
		if err == nil && picture != nil {
			picture(svg)
		}
		return err
	}, path, svg)
}
