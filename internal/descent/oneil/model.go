package oneil

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quintic"
	"desc/internal/numbers/local"
	"desc/internal/numbers/normeq"
)

// Obstruction returns the primes at which the period-index obstruction of (a, b), which is the Hilbert
// symbol, does not vanish. With none, the class has a model in P^(p-1).
func (l *Level) Obstruction(ctx context.Context, a, b nf.Elem) ([]nf.Prime, error) {
	known := new(arith.Primes)
	order, err := l.Field.OrderAt(ctx, nil)
	if err != nil {
		return nil, err
	}
	primes, err := order.SupportOf(ctx, known, a, b, nf.Int(l.P))
	if err != nil {
		return nil, err
	}
	if order, err = l.Field.OrderAt(ctx, primes); err != nil {
		return nil, err
	}
	var failing []nf.Prime
	for _, v := range primes {
		powers, err := local.NewPowers(ctx, order, local.At(v), l.P)
		if err != nil {
			return nil, err
		}
		symbols, err := powers.AtPlaces(ctx, a, b)
		if err != nil {
			return nil, err
		}
		for i, n := range symbols {
			if n != 0 {
				failing = append(failing, powers.Blocks[i].Prime)
			}
		}
	}
	return failing, nil
}

// Trivialise returns beta in K[t]/(t^p - a) of norm b, or an error of kind Insoluble.
func (l *Level) Trivialise(ctx context.Context, a, b nf.Elem) (nf.Elem, error) {
	if failing, err := l.Obstruction(ctx, a, b); err != nil {
		return a, err
	} else if len(failing) > 0 {
		return a, fault.New(fault.Insoluble, "the period-index obstruction of (%s, %s) does not vanish at %s", a, b, failing[0])
	}
	return normeq.SolveIn(ctx, nf.Radical(l.Field, l.P, a, "t"), b, normeq.Options{})
}

// Model is the curve of a class, with the matrices of determinant a and b by which S and T act on it.
type Model struct {
	Curve  model.Model // a plane cubic or five quadrics
	MS, MT matrix.Matrix
}

// Model returns the curve of the class (a, N(beta)), for an invertible beta in K[t]/(t^p - a).
//
// O'Neil's Theorems 3.2 and 4.10 give a curve on which M_S and D beta(M_S) act, with D = diag(1, zeta, ...).
// Their commutator is the inverse of that of S and T on E_lambda, so the second is translation by -T.
// For the class that the descent maps call (a, b), the theorems are applied to 1/beta.
func (l *Level) Model(ctx context.Context, beta nf.Elem) (*Model, error) {
	alpha := beta.Field().Gen()
	a := alpha.Pow(l.P).Lowest()
	m := &Model{MS: matrix.Build(l.P, l.P, func(i, j int) nf.Elem { return alpha.Pow(i + 1).Coeffs()[j] })}
	m.MT = matrix.Build(l.P, l.P, func(i, j int) nf.Elem { return alpha.Pow(i).Mul(beta).Coeffs()[j].Div(l.Zeta.Pow(j)) })
	conjugates := seq.Map(l.Zeta.Powers(l.P), func(z nf.Elem) nf.Elem { return beta.At(alpha.Mul(z)).Inv() })
	var err error
	if m.Curve, err = l.equations(ctx, a, m.MS, conjugates); err != nil {
		return nil, err
	}
	if _, ok, err := m.Curve.Jacobian().IsomorphismOver(ctx, l.Curve, l.Field); ok || err != nil {
		return m, err
	}
	return nil, fault.New(fault.Internal, "the model for a = %s, beta = %s has the wrong Jacobian, at lambda = %s", a, beta, l.Lambda)
}

func (l *Level) equations(ctx context.Context, a nf.Elem, shift matrix.Matrix, beta []nf.Elem) (model.Model, error) {
	if l.P == 5 {
		return quintic.New(ctx, l.quadrics(shift, beta))
	}
	c, err := cubic.New(l.cubicForm(a, beta))
	return c.Over(nil), err
}

// cubicForm is O'Neil's Theorem 3.2.
func (l *Level) cubicForm(a nf.Elem, beta []nf.Elem) poly.Poly {
	u, alpha := beta[0].Div(beta[2]), beta[0].Field().Gen()
	c0, c1, c2 := u.Trace().Add(l.Lambda), u.Mul(alpha).Trace().Times(3), u.Mul(alpha.Square()).Trace().Times(3)
	middle := u.Trace().Times(2).Sub(l.Lambda).Mul(a).Times(3)
	return poly.Form(l.Vars, 3, []nf.Elem{c0.Mul(a.Square()), c2.Mul(a), c1.Mul(a), c1.Mul(a), middle, c2, c0.Mul(a), c2, c1, c0}).Primitive()
}

// quadrics returns the quadric of O'Neil's Theorem 4.10 and its translates by S.
func (l *Level) quadrics(shift matrix.Matrix, beta []nf.Elem) []poly.Poly {
	u1 := beta[4].Div(beta[0]).Mul(l.Lambda)
	u2 := beta[3].Mul(beta[4]).Div(beta[0].Mul(beta[1])).Div(l.Lambda)
	inverse := beta[0].Field().Gen().Inv()
	var q poly.Poly
	for i := range 5 {
		for j := range 5 {
			c := nf.Sum(nf.Int(1), u1.Mul(l.Zeta.Pow(i-j)), u2.Mul(l.Zeta.Pow(2*(i-j))).Neg()).Mul(inverse.Pow(i + j)).Trace()
			q = q.Add(l.coordinate(i).Mul(l.coordinate(j)).Scale(c))
		}
	}
	translate := seq.Map(shift.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(l.Vars, 1, row) })
	quadrics := []poly.Poly{q.Primitive()}
	for i := range 4 {
		quadrics = append(quadrics, quadrics[i].Substitute(l.Vars, translate).Primitive())
	}
	return quadrics
}
