package certificate

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/rank/checker"
)

// pointsOf returns the witnesses that some points are independent. They must be independent modulo 2, together with
// the torsion. Mostly they are; if not, they are saturated at 2, unless ctx has ended.
func pointsOf(ctx context.Context, e *ec.Curve, points []ec.Point) (*checker.Points, error) {
	if len(points) == 0 {
		return nil, nil
	}
	steady := context.WithoutCancel(ctx)
	torsion, err := e.Torsion(steady)
	if err != nil {
		return nil, err
	}
	var even []ec.Point
	for i, order := range torsion.Invariants {
		if order%2 == 0 {
			even = append(even, torsion.Generators[i])
		}
	}
	w, err := charactersOf(steady, e, slices.Concat(points, even), len(even))
	if err != nil || len(w.Characters) == len(w.X) {
		return w, err
	}
	if points, err = mordell.SaturateAt(ctx, e, points, 2); ctx.Err() != nil {
		return w, nil
	} else if err != nil {
		return nil, err
	}
	return charactersOf(steady, e, slices.Concat(points, even), len(even))
}

// charactersOf returns as many characters that are independent on the points as it finds, and a prime modulo which
// the 2-torsion has the given dimension.
func charactersOf(ctx context.Context, e *ec.Curve, points []ec.Point, torsion int) (*checker.Points, error) {
	w := &checker.Points{X: seq.Map(points, func(p ec.Point) checker.Rat { return ratOf(p.X) })}
	f, bad := cubicOf(e), e.Disc.Num()
	span, hasTorsionPrime := fp.Field(2).Span(nil), false
	// While the points are independent, a character is new with probability 1/2 at least.
	patience := 2*len(points) + 100
	for n := range arith.SmallPrimes {
		p := arith.Int(n)
		if n == 2 || arith.Residue(bad, n) == 0 || arith.Residue(f[3].Num(), n) == 0 {
			continue
		}
		roots, err := arith.RootsMod(ctx, seq.Map(f, nf.Elem.Num), p)
		if err != nil {
			return nil, err
		}
		if !hasTorsionPrime && len(roots) == 1<<torsion-1 {
			w.TorsionPrime, hasTorsionPrime = checker.IntOf(p), true
		}
		for _, root := range roots {
			patience--
			if span.Add(seq.Map(points, func(point ec.Point) int { return character(f, point.X, nf.Big(root), n) })) {
				w.Characters = append(w.Characters, checker.Character{Prime: checker.IntOf(p), Root: checker.IntOf(root)})
			}
		}
		if hasTorsionPrime && (span.Dim() == len(points) || patience < 0) {
			break
		}
	}
	return w, nil
}

// character returns the square class of x - root modulo p, for a point of y^2 = f(x).
func character(f nf.Poly, x, root nf.Elem, p int) int {
	denominator := arith.Residue(x.Den(), p)
	if denominator == 0 {
		return 0
	}
	field := fp.Field(p)
	value := field.Reduce(arith.Residue(x.Num(), p)*field.Inv(denominator) - arith.Residue(root.Num(), p))
	if value == 0 {
		value = arith.Residue(f.Derivative().Eval(root).Num(), p)
	}
	if field.Pow(value, p/2) == 1 {
		return 0
	}
	return 1
}
