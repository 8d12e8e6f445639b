// Package plot draws SVG pictures. Geometry is exact until it is scaled to the page, so the size of the
// coefficients does not matter and no oval is too small to be found.
package plot

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// maxBits keeps the time for a picture within reason.
const maxBits = 4096

// Curve is a picture of the affine part of a smooth plane cubic over Q.
type Curve struct {
	Equation    poly.Poly // in x and y
	Weierstrass bool
	Points      [][2]nf.Elem
	AtInfinity  int // the number of further points, which cannot be shown
	Title       string
	Window      []nf.Elem // x0, x1, y0, y1; chosen to show the shape of the curve if empty
}

// SVG returns the picture.
func (c Curve) SVG(ctx context.Context) (string, error) {
	c.Equation = c.Equation.Map(nf.Elem.Lowest)
	for _, a := range slices.Concat(c.Equation.Coeffs(), c.Window) {
		if !a.IsRational() {
			return "", fault.New(fault.Unsupported, "only a curve over Q can be drawn")
		} else if a.Bits() > maxBits {
			return "", fault.New(fault.Limit, "a picture takes coefficients of at most %d bits", maxBits)
		}
	}
	xs, ys, err := c.window(ctx)
	if err != nil {
		return "", err
	}
	p := newPage(c.Title, axis{"x", xs, false}, axis{"y", ys, false})
	x, y := poly.Univariate(nf.Poly{xs.low, xs.width()}, "x"), poly.Univariate(nf.Poly{ys.low, ys.width()}, "y")
	var path strings.Builder
	var segments []segment
	traced, err := branches(ctx, c.Equation.Substitute([]string{"x", "y"}, []poly.Poly{x, y}).Primitive())
	if err != nil {
		return "", err
	}
	for _, branch := range traced {
		command := "M"
		for i, point := range branch {
			before := branch[max(i-1, 0)]
			segments = append(segments, segment{across(before[0]), down(before[1]), across(point[0]), down(point[1])})
			fmt.Fprintf(&path, "%s%.1f %.1f", command, across(point[0]), down(point[1]))
			command = " "
		}
	}
	p.addf(`<path clip-path="url(#frame)" fill="none" stroke="#0072b2" stroke-width="2" stroke-linecap="round" stroke-linejoin="round" d="%s"/>`, path.String())
	hidden := c.AtInfinity
	var marks []mark
	for _, point := range c.Points {
		u, v := xs.position(point[0]), ys.position(point[1])
		if min(u, v) < 0 || max(u, v) > 1 {
			hidden++
			continue
		}
		marks = append(marks, mark{across(u), down(v), "(" + point[0].String() + ", " + point[1].String() + ")"})
	}
	p.marks(marks, segments)
	if hidden > 0 {
		p.note(fmt.Sprintf("marked points outside the picture: %d", hidden))
	}
	return p.finish(), ctx.Err()
}

func (c Curve) window(ctx context.Context) (xs, ys interval, err error) {
	if w := c.Window; len(w) == 4 && w[1].Sub(w[0]).Sign() > 0 && w[3].Sub(w[2]).Sign() > 0 {
		return interval{w[0], w[1]}, interval{w[2], w[3]}, nil
	} else if len(w) > 0 {
		return xs, ys, fault.New(fault.Value, "a window is [x0, x1, y0, y1] with x0 < x1 and y0 < y1")
	}
	xs, d, err := features(ctx, c.Equation, "y")
	if err != nil {
		return xs, ys, err
	}
	if !c.Weierstrass {
		ys, _, err = features(ctx, c.Equation, "x")
		return c.withPoints(xs.widened(0.5, 0.5), 0), c.withPoints(ys.widened(0.5, 0.5), 1), err
	}
	// Show both branches as far as the right edge. Each is within sqrt(d)/2 of the line of symmetry.
	xs = c.withPoints(xs.widened(0.1, 0.6), 0)
	coeffs := coefficients(c.Equation, "y")
	for i := 32; i >= 0; i-- {
		x := xs.at(float64(i) / 32)
		if square := d.Eval(x); square.Sign() > 0 {
			root, _ := new(big.Float).Sqrt(new(big.Float).SetPrec(64).SetRat(square.Rat())).Rat(nil)
			top := nf.Rat(root).Sub(coeffs[1].Eval(x)).Over(2)
			if ys.low.Field() == nil {
				ys = interval{top, top}
			}
			ys = ys.including(top).including(top.Sub(nf.Rat(root)))
		}
	}
	return xs, ys.widened(0.03, 0.03), nil
}

// withPoints stretches one side of the window to the marked points, except those so far off that the
// shape of the curve would be lost.
func (c Curve) withPoints(b interval, coordinate int) interval {
	wide := b
	for _, point := range c.Points {
		if math.Abs(b.position(point[coordinate])-0.5) < 3 {
			wide = wide.including(point[coordinate])
		}
	}
	return wide.widened(0.05, 0.05)
}

// rootBits is the accuracy of real roots, relative to the gaps between them.
const rootBits = 40

// features returns a range of the other variable that holds the real tangents parallel to the named axis.
// They are at the real roots of d, the discriminant in the named variable. The range is as wide as the
// complex roots are spread, since those show where the curve bends.
func features(ctx context.Context, f poly.Poly, name string) (b interval, d nf.Poly, err error) {
	discriminant, err := poly.Discriminant(ctx, f, name)
	d, _ = discriminant.Dense()
	if err != nil || d.Degree() < 1 {
		return interval{nf.Frac(-1, 2), nf.Frac(1, 2)}, d, err
	}
	simple, _ := d.DivMod(d.GCD(d.Derivative()))
	n := simple.Degree()
	centre := simple[n-1].Div(simple[n]).Over(n).Neg() // the mean of the roots
	centred := simple.Compose(nf.Poly{centre, nf.Int(1)}).Monic()
	half := rootRadius(centred).Over(2)
	b = interval{centre.Sub(half), centre.Add(half)}
	offsets, err := centred.RealRoots(ctx, rootBits)
	for _, offset := range offsets {
		b = b.including(centre.Add(offset))
	}
	return b, d, err
}

// rootRadius returns a power of two r such that all complex roots of a monic f lie within 2r of 0, and
// some are not much nearer than r (Fujiwara's bound).
func rootRadius(f nf.Poly) nf.Elem {
	var exponents []float64
	for i, c := range f[:f.Degree()] {
		if !c.IsZero() {
			exponents = append(exponents, float64(c.Num().BitLen()-c.Den().BitLen()+1)/float64(f.Degree()-i))
		}
	}
	if exponents == nil {
		return nf.Int(1)
	}
	return nf.Int(2).Pow(int(math.Ceil(slices.Max(exponents))))
}

// coefficients returns those of 1, name, name^2 and name^3, as polynomials in the other variable.
func coefficients(f poly.Poly, name string) (coeffs [4]nf.Poly) {
	for i, c := range f.CoeffsIn(name) {
		coeffs[i], _ = c.Dense()
	}
	return coeffs
}

// branches traces f = 0 across the unit square. Between vertical tangents and asymptotes, the real roots
// in y keep their number and their order, so each is a branch.
func branches(ctx context.Context, f poly.Poly) (all [][][2]float64, err error) {
	const reach = 16 // points far above or below the square are moved to this height
	coeffs := coefficients(f, "y")
	unit := interval{nf.Int(0), nf.Int(1)}
	discriminant, err := poly.Discriminant(ctx, f, "y")
	if err != nil {
		return nil, err
	}
	d, _ := discriminant.Dense()
	breaks, err := d.Mul(coeffs[f.DegreeIn("y")]).RealRoots(ctx, rootBits)
	if err != nil {
		return nil, err
	}
	breaks = slices.DeleteFunc(breaks, func(x nf.Elem) bool { return x.Sign() <= 0 || nf.Compare(x, unit.high) >= 0 })
	start := unit.low
	for _, end := range append(breaks, unit.high) {
		gap := interval{start, end}
		start = end
		var strip [3][][2]float64
		samples := 16 + int(400*(unit.position(gap.high)-unit.position(gap.low)))
		for i := range samples + 1 {
			// Samples crowd towards the ends, where the branches are steep, but stay off them.
			x := gap.at(0.5 - 0.5*(1-1e-9)*math.Cos(math.Pi*float64(i)/float64(samples)))
			ys, err := nf.Poly(seq.Map(coeffs[:f.DegreeIn("y")+1], func(c nf.Poly) nf.Elem { return c.Eval(x) })).RealRoots(ctx, rootBits)
			if err != nil {
				return nil, err
			}
			for j, y := range ys {
				strip[j] = append(strip[j], [2]float64{unit.position(x), max(-reach, min(reach, unit.position(y)))})
			}
		}
		all = append(all, strip[:]...)
	}
	return all, nil
}
