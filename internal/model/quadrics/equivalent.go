package quadrics

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model/quartic"
)

// Equivalence returns a change over Q that takes p to q, and whether there is one. It has Det > 0 if any
// has, that is, if the two are the same 4-covering and not just inverse to each other.
//
// An equivalence matches the two quartics, which can be done in at most four ways. For each of them it
// remains to compare two classes in F*/Q*F*^2. No integer is factored.
func (p *Pair) Equivalence(ctx context.Context, q *Pair) (found Change, ok bool, err error) {
	if _, same, err := p.Jacobian().IsomorphismTo(ctx, q.Jacobian()); !same {
		return found, false, err
	}
	turn := q.withFullDegree()
	target, err := q.Transform(turn)
	if err != nil {
		return found, false, err
	}
	back, _, err := turn.Pencil.Inverse(ctx)
	if err != nil {
		return found, false, err
	}
	pencils, err := p.matchQuartics(ctx, target)
	if err != nil {
		return found, false, err
	}
	for _, pencil := range pencils {
		first := Change{pencil, matrix.Identity(4)}
		source, err := p.Transform(first)
		if err != nil {
			return found, false, err
		}
		changes, err := source.matchClasses(ctx, target)
		if err != nil {
			return found, false, err
		}
		for _, second := range changes {
			if t := first.Then(second).Then(Change{back, turn.Matrix}); !ok || t.Det().Sign() > found.Det().Sign() {
				found, ok = t, true
			}
		}
	}
	if ok {
		if image, err := p.Transform(found); err != nil || !image.Equal(q) {
			return found, false, cmp.Or(err, fault.New(fault.Internal, "the equivalence found does not take %s to %s", p, q))
		}
	}
	return found, ok, nil
}

// matchQuartics returns the changes of the pencil of p that make its quartic proportional to that of q, and
// that commute with the maps to the common Jacobian. The two maps have the same abscissa on four curves of
// bidegree (1, 1), and the rational ones among them are the graphs of these changes.
func (p *Pair) matchQuartics(ctx context.Context, q *Pair) (pencils []matrix.Matrix, err error) {
	e := p.Jacobian()
	var abscissae [2]quartic.Ratio
	for i, pair := range []*Pair{p, q} {
		c, err := pair.quarticOver(ctx, e)
		if err != nil {
			return nil, err
		}
		abscissae[i] = c.Map.X
	}
	in := poly.Univariate
	_, factors, err := poly.Factor(ctx, in(abscissae[0].Num, "x").Mul(in(abscissae[1].Den, "y")).Sub(in(abscissae[0].Den, "x").Mul(in(abscissae[1].Num, "y"))), nf.Q)
	for _, factor := range factors {
		if f := factor.Base; f.DegreeIn("x") == 1 && f.DegreeIn("y") == 1 {
			// The member y Q1' + Q2' is x Q1 + Q2 up to a scalar, where x = -(c(0, 1) y + c(0, 0))/(c(1, 1) y + c(1, 0)).
			c := func(i, j int) nf.Elem { return f.Coeff([]string{"x", "y"}, i, j) }
			pencils = append(pencils, matrix.New(matrix.Vector{c(0, 1).Neg(), c(1, 1)}, matrix.Vector{c(0, 0).Neg(), c(1, 0)}))
		}
	}
	return pencils, err
}

// matchClasses returns changes that take p to q and only scale the pencil. The quartics are proportional,
// and of degree 4. If there are changes with either sign of Det, it returns some of each.
func (p *Pair) matchClasses(ctx context.Context, q *Pair) (changes []Change, err error) {
	f, err := nf.Split(ctx, q.G(), "t")
	if err != nil {
		return nil, err
	}
	from, sourceFrame, errP := p.class(ctx, f.Field)
	to, targetFrame, errQ := q.class(ctx, f.Field)
	if err := cmp.Or(errP, errQ); err != nil {
		return nil, err
	}
	ratio := to.Div(from)
	scalars, err := squareScalars(ctx, ratio)
	if err != nil {
		return nil, err
	}
	inverse, _, err := targetFrame.Inverse(ctx)
	if err != nil {
		return nil, err
	}
	for _, c := range scalars {
		root, ok, err := f.Sqrt(ctx, ratio.Div(c))
		if err != nil {
			return nil, err
		}
		if !ok {
			continue
		}
		// The other square roots differ by signs. One in a field of odd degree changes that of Det.
		for k := -1; k < len(f.Roots); k++ {
			parts := f.Components(root)
			if k >= 0 {
				parts[k] = parts[k].Neg()
			}
			times := matrix.FromColumns(seq.Map(seq.Map(f.Basis(), f.Combine(parts).Mul), nf.Elem.Coeffs), 4)
			changes = append(changes, Change{matrix.Identity(2).Scale(c), sourceFrame.Mul(times).Mul(inverse)}.primitive())
		}
	}
	return changes, nil
}

// primitive returns the same change with a matrix of coprime integers.
func (t Change) primitive() Change {
	content := nf.Content(slices.Concat(t.Matrix.Rows()...)...)
	return Change{t.Pencil.Scale(content.Square()), t.Matrix.Scale(content.Inv())}
}

// squareScalars returns rationals among which is, up to squares, every c for which r/c is a square.
//
// Let r w^2 = c u^2, and let the conjugates of u sqrt(c) have the elementary symmetric functions s1, ..., s4.
// Those of r w^2 are e1 = s1^2 - 2 s2, e2 = s2^2 - 2 s1 s3 + 2 s4, e3 = s3^2 - 2 s2 s4 and e4 = s4^2. Eliminating
// s2 and s3 leaves a quartic in s1^2 = c Tr(u)^2. That trace is not 0 for some w of a basis.
func squareScalars(ctx context.Context, r nf.Elem) (scalars []nf.Elem, err error) {
	for _, w := range r.Field().Basis() {
		e := r.Mul(w.Square()).CharPoly() // x^4 - e1 x^3 + e2 x^2 - e3 x + e4
		root, ok, err := nf.Q.Root(ctx, e[0], 2)
		if !ok {
			return nil, err
		}
		for _, s4 := range []nf.Elem{root, root.Neg()} {
			_, _, quartic := traceEquation(e, s4)
			squares, err := nf.Q.Roots(ctx, quartic)
			if err != nil {
				return nil, err
			}
			scalars = append(scalars, slices.DeleteFunc(squares, nf.Elem.IsZero)...)
		}
	}
	return scalars, nil
}

// traceEquation returns s2 and 2 s1 s3 as polynomials in s1^2, and the quartic that s1^2 satisfies.
func traceEquation(e nf.Poly, s4 nf.Elem) (s2, twiceS1S3, quartic nf.Poly) {
	s2 = nf.Poly{e[3].Over(2), nf.Frac(1, 2)}
	twiceS1S3 = s2.Mul(s2).Add(nf.Poly{s4.Times(2).Sub(e[2])})
	s3Squared := s2.Scale(s4.Times(2)).Sub(nf.Poly{e[1]})
	return s2, twiceS1S3, twiceS1S3.Mul(twiceS1S3).Sub(s3Squared.Shift(1).Scale(nf.Int(4)))
}
