// Package fourpairing is the Cassels-Tate pairing of the 4-Selmer group with the 2-Selmer group. Its kernel
// on the right is the image of the 8-Selmer group, so it shows the elements of order 4 in Sha.
//
// For a point T of order 2, over a field k, a 4-covering has a quadratic form F over k that cuts twice a divisor
// of the class of T plus a plane section. We call it a pushout form. A 2-Selmer class has a component b in k.
// The pairing is the sum of the Hilbert symbols (F(P), b), at any local points P, over all the places of each k.
package fourpairing

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/internal/numbers/local"
)

// F2 is the field of the values.
const F2 = fp.Field(2)

// A torsionField is the field of a point of order 2.
type torsionField struct {
	*nf.Order
	phi nf.Elem // the root of x^3 - 3Ix + J that belongs to the point, for the I and J of the covering
}

// covering is a 4-covering made ready for the pairing.
type covering struct {
	*quadrics.Pair
	known  *arith.Primes
	primes []*big.Int // 2 and those of bad reduction
}

// Row returns the pairing of an everywhere locally soluble 4-covering with classes of the 2-Selmer group of its Jacobian.
func Row(ctx context.Context, c *quadrics.Covering, h *cohom.Group, classes []cohom.Class) (fp.Vector, error) {
	ready, fields, err := prepare(ctx, c, h)
	if err != nil {
		return nil, err
	}
	forms, err := ready.pushouts(ctx, fields)
	if err != nil {
		return nil, err
	}
	// At a good prime where F is primitive, F(P) has even valuations, as b has. So the symbol is trivial.
	primes := ready.primes
	for i, k := range fields {
		var rest []*big.Int
		if forms[i], rest, err = ready.primitive(ctx, k.Order, forms[i]); err != nil {
			return nil, err
		}
		primes = arith.Union(primes, rest)
	}
	points, err := ready.LocalPoints(ctx, local.OfQ(primes))
	if err != nil {
		return nil, err
	}
	residues, row := seq.Map(classes, cohom.Class.Components), make(fp.Vector, len(classes))
	for _, point := range points {
		powers, err := seq.Try(fields, func(k torsionField) (*local.Powers, error) { return local.NewPowers(ctx, k.Order, point.Place, 2) })
		if err != nil {
			return nil, err
		}
		values, err := logsAt(ctx, point, powers, forms)
		if err != nil {
			return nil, err
		}
		for i, at := range powers {
			logs, err := at.Logs(ctx, seq.Map(residues, func(b []nf.Elem) nf.Elem { return b[i] })...)
			if err != nil {
				return nil, err
			}
			symbols, err := at.Pair(ctx, values[i:i+1], logs)
			if err != nil {
				return nil, err
			}
			F2.AddTo(row, 1, symbols[0])
		}
	}
	return row, nil
}

// prepare minimises and reduces the covering, and turns its pencil so that its quartic has degree 4 and is
// not symmetric about a point of the x-line. Then it factors into quadratics by one square root.
func prepare(ctx context.Context, c *quadrics.Covering, h *cohom.Group) (ready covering, fields []torsionField, err error) {
	if _, err := model.ToJacobian(ctx, h.Model.From, c); err != nil {
		return ready, nil, fault.New(fault.Value, "%.200s and the class do not cover the same curve: their Jacobians are %s and %s", c, c.Curve, h.Model.From)
	}
	if places, err := c.Obstructions(ctx); err != nil {
		return ready, nil, err
	} else if len(places) > 0 {
		return ready, nil, fault.New(fault.Value, "%.200s is not in the 4-Selmer group: it has no point over %s", c, places[0].Completion())
	}
	if c, err = model.Small(ctx, c); err != nil {
		return ready, nil, err
	}
	ready = covering{c.Pair, h.Model.From.Primes, h.Primes}
	for n := 0; ready.G().Degree() < 4 || asymmetry(ready.G()).IsZero(); n++ {
		turn := matrix.New(matrix.Vector{nf.Int(n), nf.Int(1)}, matrix.Vector{nf.Int(-1), nf.Int(0)})
		if ready.Pair, err = c.Pair.Transform(quadrics.Change{Pencil: turn, Matrix: matrix.Identity(4)}); err != nil {
			return ready, nil, err
		}
	}
	iso, err := model.ToJacobian(ctx, h.Model.From, ready)
	if err != nil {
		return ready, nil, err
	}
	for _, l := range h.Factors {
		fields = append(fields, torsionField{l.Order, l.Root.Sub(iso.R).Div(iso.U.Square()).Over(-3)})
	}
	return ready, fields, nil
}

// asymmetry returns b^3 - 4abc + 8a^2 d, which is a multiple of the product of the three t1 + t2 - t3 - t4.
func asymmetry(g nf.Poly) nf.Elem {
	return g[3].Mul(g[3].Square().Sub(g[4].Mul(g[2]).Times(4))).Add(g[4].Square().Mul(g[1]).Times(8))
}

// primitive scales a quadratic form to be primitive on the curve, except at the primes that it returns.
// The form is also reduced modulo the pencil, so that its denominators are those of one minor of the pencil.
func (c covering) primitive(ctx context.Context, o *nf.Order, f poly.Poly) (poly.Poly, []*big.Int, error) {
	echelon, pivots, err := matrix.New(c.Coeffs()...).Echelon(ctx)
	if err != nil {
		return f, nil, err
	}
	for i, row := range echelon.Rows() {
		f = f.Sub(quadratic(row).Scale(coeffs(f)[pivots[i]]))
	}
	modulo, err := c.moduloPencil(ctx)
	if err != nil {
		return f, nil, err
	}
	content, rest, err := c.content(ctx, o, modulo.Apply(coeffs(f)))
	if err != nil {
		return f, nil, err
	}
	return f.Scale(content.Inv()), rest, nil
}

// moduloPencil returns a map from the coefficients of integer forms onto Z^8, whose kernel is the pencil.
func (c covering) moduloPencil(ctx context.Context) (matrix.Matrix, error) {
	maps, err := zmat.Relations(ctx, zmat.Transpose(seq.Map(c.Coeffs(), integral)))
	return matrix.New(seq.Map(maps, zmat.Elems)...), err
}

func integral(v matrix.Vector) zmat.Vector {
	integers, _ := zmat.Integral(v)
	return integers
}

// content returns a generator of the ideal of some numbers, except at the primes that it returns.
func (c covering) content(ctx context.Context, o *nf.Order, numbers []nf.Elem) (nf.Elem, []*big.Int, error) {
	content, norm, err := o.Content(ctx, slices.DeleteFunc(slices.Clone(numbers), nf.Elem.IsZero)...)
	if err != nil {
		return content, nil, err
	}
	rest, err := c.known.Support(ctx, norm)
	return content, rest, err
}

func quadratic(coeffs []nf.Elem) poly.Poly { return poly.Form(quadrics.Vars, 2, coeffs) }
func coeffs(f poly.Poly) []nf.Elem         { return f.FormCoeffs(quadrics.Vars, 2) }

// maxDigits bounds the precision at which a form is told from 0 at a local point.
const maxDigits = 1 << 11

// logsAt returns the class of each form at one local point.
func logsAt(ctx context.Context, point *quadrics.LocalPoint, powers selmer.Completion, forms []poly.Poly) (fp.Matrix, error) {
	for digits := 32; digits <= maxDigits; digits *= 2 {
		v, digits, err := point.Near(ctx, digits)
		if err != nil {
			return nil, err
		}
		var logs fp.Matrix
		for i, f := range forms {
			log, err := logNear(ctx, powers[i], f, v, digits)
			if err != nil {
				return nil, err
			}
			if log != nil {
				logs = append(logs, log)
			}
		}
		if len(logs) == len(forms) {
			return logs, nil
		}
	}
	return nil, fault.New(fault.Limit, "%d digits over %s do not tell a pushout form from 0", maxDigits, point.Place.Completion())
}

// logNear returns the class that a form has at every point within some digits of v, or nil if they may differ.
func logNear(ctx context.Context, at *local.Powers, f poly.Poly, v zmat.Vector, digits int) (fp.Vector, error) {
	value := f.Eval(quadrics.Vars, zmat.Elems(v)).In(at.Order.Field())
	if value.IsZero() {
		return nil, nil
	}
	if at.Place.IsReal() {
		// A monomial moves by less than 3e, where e = 2^-digits |v|^2. By Cauchy's inequality, the square of the
		// change in f is below 90 e^2 times the sum of the squares of its ten coefficients, in each embedding.
		e := nf.Int(2).Pow(2*zmat.Bits(v) - digits)
		margin := value.Square().Sub(nf.Sum(seq.Map(f.Coeffs(), nf.Elem.Square)...).Mul(e.Square()).Times(90))
		if margin.IsZero() {
			return nil, nil
		}
		logs, err := at.Logs(ctx, value, margin)
		if err != nil || !fp.IsZero(logs[1]) {
			return nil, err
		}
		return append(fp.Vector{}, logs[0]...), nil
	}
	// The quotient of the true value by this one is a square if it is 1 modulo p^3.
	inverse := value.Inv()
	for _, c := range f.Coeffs() {
		if poles, _ := arith.Remove(at.Order.Vector(c.Mul(inverse)).Den, at.Place.Prime); digits-poles < 3 {
			return nil, nil
		}
	}
	logs, err := at.Logs(ctx, value)
	if err != nil {
		return nil, err
	}
	return logs[0], nil
}
