package twodescent

import (
	"cmp"
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/numbers/local"
)

// Pairing returns the Cassels-Tate pairing on the basis, of which libpari gives only the rank. Every
// entry is computed, and the matrix is checked to be alternating with the torsion in its kernel.
func (s *Selmer) Pairing(ctx context.Context) (fp.Matrix, error) {
	return s.pairing.Get(func() (fp.Matrix, error) {
		n := s.Dim()
		matrix := fp.Zero(n, n)
		for i, c := range s.Basis {
			for j, d := range s.Basis[:i+1] {
				var err error
				if matrix[i][j], matrix[j][i], err = c.pairBothWays(ctx, d); err != nil {
					return nil, err
				}
			}
		}
		return matrix, s.CheckPairing(matrix, nil)
	})
}

// pairBothWays returns <c, d> and <d, c>, from the quartics of c, d and their product.
func (c Class) pairBothWays(ctx context.Context, d Class) (left, right int, err error) {
	product, err := c.Mul(ctx, d)
	if err != nil {
		return 0, 0, err
	}
	var marks [3]mark
	for i, class := range []Class{c, d, product} {
		q, err := class.Covering(ctx)
		if err != nil {
			return 0, 0, err
		}
		marks[i] = c.H.markOf(q)
	}
	root, _, err := c.H.sqrt(ctx, nf.Product(marks[0].class, marks[1].class, marks[2].class))
	if err != nil {
		return 0, 0, err
	}
	left, errLeft := c.H.pair(ctx, marks[0], marks[1], root)
	right, errRight := c.H.pair(ctx, marks[1], marks[0], root)
	return left, right, cmp.Or(errLeft, errRight)
}

// pair is Fisher's formula for binary quartics. Let the form of the first be its class times Q^2, and let
// root^2 be the product of the three classes. The coefficient gamma of t^2 in root Q is a quadratic over Q,
// and the pairing is the sum of the Hilbert symbols of the second quartic, at its base point, with gamma at
// a local point of the first.
//
// Modulo a good prime above 7 the curve has more than 4 points, so at one of them a primitive gamma is a unit.
func (h *Cohomology) pair(ctx context.Context, first, second mark, root nf.Elem) (int, error) {
	series := first.form.Compose(nf.Poly{first.x, nf.Int(1)}).Scale(first.class.Inv())
	half := series.Coeff(1).Over(2)
	q := nf.Poly{nf.Int(1), half, series.Coeff(2).Sub(half.Square()).Over(2)}.Compose(nf.Poly{first.x.Neg(), nf.Int(1)})
	gamma := coefficient(q.Scale(root), 2)
	gamma = gamma.Scale(nf.Content(gamma...).Inv())
	value := second.G.Eval(second.x)
	primes, err := h.Curve.Primes.Support(ctx, arith.Int(2*3*5*7), value.Num())
	if err != nil {
		return 0, err
	}
	rationals, err := nf.Q.MaximalOrder(ctx, h.Curve.Primes)
	if err != nil {
		return 0, err
	}
	sum := 0
	for _, v := range local.OfQ(arith.Union(primes, h.primes)) {
		x, ok, err := first.LocalPoint(ctx, v, gamma)
		if err != nil || !ok {
			return 0, cmp.Or(err, fault.New(fault.Internal, "the covering %s of %s has no point over %s", first, h.Curve, v.Completion()))
		}
		powers, err := local.NewPowers(ctx, rationals, v, 2)
		if err != nil {
			return 0, err
		}
		symbol, err := powers.Symbol(ctx, value, gamma.Eval(x))
		if err != nil {
			return 0, err
		}
		sum ^= symbol
	}
	return sum, nil
}
