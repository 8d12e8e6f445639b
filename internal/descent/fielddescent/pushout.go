package fielddescent

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
	"desc/internal/numbers/normeq"
)

// This file is the Cassels-Tate pairing for an isogeny of degree 3, by van Beek's pushout forms.
//
// Let M be the field of S, and N = M(zeta). Passing from K to N multiplies the pairing by the degree, which is prime to 3,
// so the work is done over N. There the curve is y^2 + A xy + B y = x^3 with S = (0, 0), and the covering of a class a is
//
//	y = a X^3/Z^3,  x = XY/Z^2,  a X^3 + A XYZ + B Z^3 = Y^3/a.
//
// The other points T of order 3 lie over L = N(theta), where theta^3 is the discriminant, and an automorphism sigma of L
// sends T to T + S. A solution rho of N(rho) = a gives a cubic form on the covering whose divisor is three times one that
// sums to a generator of the kernel. The pairing of a with b is the sum of the Hilbert symbols of b with that form.

// A fibre is what the pushout forms of one isogeny share.
type fibre struct {
	top      *nf.Order // the integers of N
	solvable *nf.Field // M(theta), in which the norm equations are solved
	l        *nf.Field
	zeta     nf.Elem
	// The functions that vanish at T and its translates, by their coefficients of lower order than the leading 1:
	tangent [2]nf.Elem // y + [0] x + [1], with a triple zero at T
	chord   [2]nf.Elem // y + [0] x + [1], through T, T + S and T - S
	forward [2]nf.Elem // x + [0] x^2/y + [1], zero at T twice and at T + S
	back    [2]nf.Elem // x + [0] y/x + [1], zero at T twice and at T - S
}

func (f *fibre) sigma(x nf.Elem) nf.Elem { return x.In(f.l).At(f.l.Gen().Mul(f.zeta)) }

var fibreSlot lazy.Slot[*fibre]

func (h group) fibre(ctx context.Context) (*fibre, error) {
	return fibreSlot.Get(&h.Memo, func() (*fibre, error) {
		below, e := h.Factor, h.Curve()
		f, m := &fibre{top: below.Order}, below.Order.Field()
		if _, ok, err := m.RootOfUnity(ctx, 3); err != nil {
			return nil, err
		} else if !ok {
			if f.top, err = h.Radical(ctx, below.Order, 2, nf.Int(-3), "w"); err != nil {
				return nil, err
			}
		}
		n := f.top.Field()
		var err error
		if f.zeta, _, err = n.RootOfUnity(ctx, 3); err != nil {
			return nil, err
		}
		radicand, err := h.Base.Shrink(ctx, e.Disc, 3, h.Primes)
		if err != nil {
			return nil, err
		}
		f.l, f.solvable = nf.Radical(n, 3, radicand, n.FreshName("t")), nf.Radical(m, 3, radicand, m.FreshName("t"))
		// Over a field of degree at most 2 the norm equations need no class group, and so no order.
		if _, isCube, err := m.Root(ctx, radicand, 3); err != nil {
			return nil, err
		} else if !isCube && m.Dim() > 2 {
			o, err := h.Radical(ctx, below.Order, 3, radicand, "t")
			if err != nil {
				return nil, err
			}
			f.solvable = o.Field()
		}
		factor, _, err := h.BaseField().Root(ctx, e.Disc.Div(radicand), 3)
		if err != nil {
			return nil, err
		}
		normal := e.Change(nf.Int(1), below.S.X, e.Slope(below.S, below.S), below.S.Y).To
		return f, f.findFunctions(normal, f.l.Gen().Mul(factor).Div(normal.A3))
	})
}

// findFunctions takes the curve y^2 + A xy + B y = x^3 and a cube root of A^3 - 27B. Then T has x = 3B/(root - A), and its
// ordinate is (Ax + 3B)/sqrt(-3).
func (f *fibre) findFunctions(e *ec.Curve, root nf.Elem) error {
	x := e.A3.Times(3).Div(root.Sub(e.A1))
	t := e.WithOrdinate(x, e.A1.Mul(x).Add(e.A3.Times(3)).Div(f.zeta.Times(2).Add(nf.Int(1))))
	translates := func(t ec.Point) bool { return e.Add(t, ec.Point{X: nf.Int(0), Y: nf.Int(0)}).Equal(t.Map(f.sigma)) }
	if !translates(t) {
		t = e.Neg(t)
	}
	if !e.Contains(t) || !translates(t) {
		return fault.New(fault.Internal, "no automorphism translates the 3-torsion of %s", e)
	}
	next := t.Map(f.sigma)
	last := next.Map(f.sigma)
	// through returns the c and d for which lead + c other + d vanishes at T and at q.
	through := func(q ec.Point, lead, other func(ec.Point) nf.Elem) [2]nf.Elem {
		c := lead(q).Sub(lead(t)).Div(other(t).Sub(other(q)))
		return [2]nf.Elem{c, lead(t).Add(c.Mul(other(t))).Neg()}
	}
	abscissa := func(p ec.Point) nf.Elem { return p.X }
	slope := e.Slope(t, t)
	f.tangent = [2]nf.Elem{slope.Neg(), slope.Mul(t.X).Sub(t.Y)}
	f.chord = through(next, func(p ec.Point) nf.Elem { return p.Y }, abscissa)
	f.forward = through(next, abscissa, func(p ec.Point) nf.Elem { return p.X.Square().Div(p.Y) })
	f.back = through(last, abscissa, func(p ec.Point) nf.Elem { return p.Y.Div(p.X) })
	return nil
}

// A pushout is a cubic form over N on the covering of a class, with primes outside which it is primitive and the
// covering is smooth. It has no term in Y^3, so it is reduced modulo the equation.
type pushout struct {
	form   poly.Poly
	primes []*big.Int
}

var pushoutSlot lazy.Slot[pushout]

// pushoutOf expands (v0 + v1 + v2)^3, where sigma permutes the vi and v0^3 is the tangent at T times rho2/rho0. Here
// rho_i is sigma^i(rho).
//
// The chord through T and S, over the vertical at T + S, is a function r with f_T f_S = f_(T+S) r^3. So the cube roots can be
// tied together by v1 = v0 (X/Z) rho0/r. Each monomial in the vi is then a constant times a function known by its divisor:
//
//	v0^2 v1 = rho2 (X/Z) forward,   v0^2 v2 = (Y/Z) back / rho0,   v0 v1 v2 = chord.
func pushoutOf(ctx context.Context, c cohom.Class) (pushout, error) {
	return pushoutSlot.Get(c.Memo, func() (p pushout, err error) {
		h, a := group{c.Group}, c.Rep()
		f, err := h.fibre(ctx)
		if err != nil {
			return p, err
		}
		rho, err := normeq.SolveIn(ctx, f.solvable, a, normeq.Options{Primes: h.Curve().Primes})
		if err != nil {
			return p, err
		}
		rho = rho.At(f.l.Gen()).In(f.l)
		forward := f.sigma(f.sigma(rho))
		back := f.sigma(rho).Mul(forward).Div(a)
		cube := forward.Mul(back)
		trace := func(x, y nf.Elem) nf.Elem { return x.Mul(y).In(f.l).Trace() }
		one := nf.Int(1)
		line := func(tangent, chord nf.Elem) nf.Elem { return trace(cube, tangent).Add(trace(chord, nf.Int(2))) }
		p.form = poly.Form(cubic.Vars, 3, []nf.Elem{
			line(one, one).Mul(a),                        // X^3
			trace(forward, one).Times(3),                 // X^2 Y
			trace(back, f.back[0]).Mul(a).Times(3),       // X^2 Z
			trace(back, one).Times(3),                    // X Y^2
			line(f.tangent[0], f.chord[0]),               // X Y Z
			trace(forward, f.forward[1]).Times(3),        // X Z^2
			nf.Int(0),                                    // Y^3
			trace(forward, f.forward[0]).Div(a).Times(3), // Y^2 Z
			trace(back, f.back[1]).Times(3),              // Y Z^2
			line(f.tangent[1], f.chord[1]),               // Z^3
		})
		content, left, err := f.top.Content(ctx, p.form.Coeffs()...)
		if err != nil {
			return p, err
		}
		primes, err := h.Order.SupportOf(ctx, h.Curve().Primes, a, nf.Big(left))
		return pushout{p.form.Scale(content.Inv()), arith.Union(primes, h.Primes)}, err
	})
}

// PushoutForm returns the pushout form of a class for an isogeny of degree 3, and the equation of the covering on
// which it is written. Both are over the field N.
func PushoutForm(ctx context.Context, c cohom.Class) (form, equation poly.Poly, err error) {
	p, err := pushoutOf(ctx, c)
	e, s, a, zero := c.Group.Curve(), c.Group.S, c.Rep(), nf.Int(0)
	normal := e.Change(nf.Int(1), s.X, e.Slope(s, s), s.Y).To
	return p.form, poly.Form(cubic.Vars, 3, []nf.Elem{a, zero, zero, zero, normal.A1, zero, a.Inv().Neg(), zero, zero, normal.A3}), err
}

// pairByPushouts adds up the local terms. Where the covering is smooth and the form is primitive, its values have
// valuations divisible by 3, and the symbol with an unramified class vanishes.
func (h group) pairByPushouts(ctx context.Context, rows, columns []cohom.Class) (fp.Matrix, error) {
	f, err := h.fibre(ctx)
	if err != nil {
		return nil, err
	}
	var primes []*big.Int
	for _, c := range rows {
		p, err := pushoutOf(ctx, c)
		if err != nil {
			return nil, err
		}
		primes = arith.Union(primes, p.primes)
	}
	places, err := local.Above(ctx, h.Base, primes...)
	if err != nil {
		return nil, err
	}
	table := fp.Zero(len(rows), len(columns))
	for _, v := range places {
		if err := h.addPushoutTerms(ctx, table, f, v, rows, seq.Map(columns, cohom.Class.Rep)); err != nil {
			return nil, err
		}
	}
	factor := h.P.Inv(f.top.Field().Dim() / h.BaseField().Dim())
	return seq.Map(table, func(row fp.Vector) fp.Vector { return h.P.Scale(factor, row) }), nil
}

// addPushoutTerms adds the terms of the places of N above v.
func (h group) addPushoutTerms(ctx context.Context, table fp.Matrix, f *fibre, v local.Place, rows []cohom.Class, columns []nf.Elem) error {
	l, err := h.At(ctx, v)
	if err != nil || l.ImageDim == 0 {
		return err
	}
	if trivial, err := l.AreTrivial(ctx, columns...); trivial || err != nil {
		return err
	}
	points, err := l.Preimages(ctx, seq.Map(rows, cohom.Class.Components), 0)
	if err != nil {
		return err
	}
	above, err := local.NewPowers(ctx, f.top, v, 3)
	if err != nil {
		return err
	}
	for _, block := range above.Blocks {
		w, err := local.OfIdeal(ctx, f.top, block.Prime)
		if err != nil {
			return err
		}
		cubes, err := local.NewPowers(ctx, f.top, w, 3)
		if err != nil {
			return err
		}
		values := make([]nf.Elem, len(rows))
		for i, c := range rows {
			if values[i], err = pushoutAt(ctx, c, v, w, points[i]); err != nil {
				return err
			}
		}
		symbols, err := cubes.Table(ctx, values, columns)
		if err != nil {
			return err
		}
		h.P.AddRows(table, 1, symbols)
	}
	return nil
}

// pushoutAt returns an element of N in the class at w of the pushout form, at a point of the covering above a point of
// the curve at v. With t^3 = y/a that point is (t^2 : x : t). The precision of t is doubled until the error is too small to
// change the class.
func pushoutAt(ctx context.Context, c cohom.Class, v, w local.Place, point cohom.Sample) (nf.Elem, error) {
	p, err := pushoutOf(ctx, c)
	if err != nil {
		return nf.Elem{}, err
	}
	const maxDigits = 1 << 12
	x, margin := point.X.Sub(c.Group.S.X), w.Margin(3)
	for digits := margin + 1; digits < maxDigits; digits *= 2 {
		// A cube root has as many digits fewer as 3 has.
		y, err := c.Group.ValuesAt(ctx, v, point, digits+margin)
		if err != nil {
			return x, err
		}
		t, ok, err := w.NthRoot(ctx, y[0].Div(c.Rep()), 3, digits)
		if !ok {
			return x, cmp.Or(err, fault.New(fault.Internal, "a point of %s at %s does not have the class of %s", c.Group.Model.From, v, c))
		}
		var terms []nf.Elem
		for _, term := range p.form.TermsIn(cubic.Vars) {
			terms = append(terms, nf.Product(term.Coeff, t.Pow(2*term.Exponents[0]+term.Exponents[2]), x.Pow(term.Exponents[1])))
		}
		value := nf.Sum(terms...)
		valuations, err := w.Valuations(ctx, append(terms, value)...)
		if err != nil || valuations[len(terms)]+margin <= slices.Min(valuations[:len(terms)])+digits {
			return value, err
		}
	}
	return x, fault.New(fault.Limit, "%d digits at %s do not tell the value of a pushout form from 0", maxDigits, v)
}
