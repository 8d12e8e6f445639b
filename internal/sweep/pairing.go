package sweep

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/wordsieve"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/numbers/local"
	"desc/internal/numbers/normeq"
	"desc/internal/pari"
)

// block computes rows of the Cassels-Tate pairing on y^2 + a1 xy + a3 y = x^3 without local points.
//
// Let t^3 = a1^3 - 27 a3, let xi in Q(t) have norm x, and lift x by B = sigma^2(xi)/sigma(xi), as package
// lift does. At a prime that divides a3 and not a1 the curve is a Tate curve, and the cube root t that is
// near a1 belongs to a point T of mu_3, where f_T takes only cubes. So the local term of <x, y> is the
// Hilbert symbol of that value of B with y. Only classes y that are cubes at the other bad primes are
// used, so that those have no term.
type block struct {
	a1, cube nf.Elem
	known    *arith.Primes
	order    *nf.Order // of Q(zeta)
	tate     []*local.Powers
	columns  []fp.Matrix // the classes y at each of those primes
	ys       []nf.Elem
}

const three = fp.Field(3)

// pairsBelow reports whether part of the pairing brings the bound below minRank. It stops as soon as it
// does: an alternating matrix has even rank, so a single nonzero row shows rank 2.
func (f *threeTorsion) pairsBelow(ctx context.Context, w *member, minRank int) (bool, error) {
	images := f.images(w)
	needed := (isogenyBound(3, images)-minRank)/2*2 + 1
	b, err := f.block(ctx, w, images)
	if err != nil || len(b.ys) < needed {
		return false, err
	}
	rows := three.Span(nil)
	for _, x := range selmerBasis(images) {
		row, err := b.row(ctx, x)
		if err != nil {
			return false, err
		}
		if i := slices.IndexFunc(b.ys, x.Equal); i >= 0 && row[i] != 0 {
			return false, fault.New(fault.Internal, "the class %s pairs with itself at (%d, %d)", x, w.s, w.t)
		}
		if rows.Add(row); rows.Dim() >= needed {
			return true, nil
		}
	}
	return false, nil
}

func selmerBasis(images []image) []nf.Elem {
	generators, conditions := localConditions(3, images)
	primes := nf.Each(generators, func(q uint64) nf.Elem { return nf.Int(int(q)) })
	return nf.Each(three.Kernel(fp.Transpose(conditions, len(primes))), func(e fp.Vector) nf.Elem { return nf.PowerProduct(primes, e) })
}

// The completions at small primes are shared by all curves.
const maxKeptPrime = 1 << 14

var completions lazy.Map[uint64, *local.Powers]

func (f *threeTorsion) block(ctx context.Context, w *member, images []image) (*block, error) {
	values := nf.Each(w.shape.factors, func(form wordsieve.Form) nf.Elem { return nf.Int(form.At(w.s, w.t)) })
	a1, a3 := nf.Int(f.a1.At(w.s, w.t)), nf.PowerProduct(values, f.a3)
	ys := selmerBasis(nf.Each(images, func(m image) image {
		if m.tate {
			return m
		}
		return image{prime: m.prime}
	}))
	k := nf.Cyclotomic(3)
	b := &block{a1: a1, cube: a1.Pow(3).Sub(a3.Times(27)), known: &arith.Primes{Probable: true}, ys: ys}
	var err error
	if b.order, err = k.MaximalOrder(ctx, b.known); err != nil {
		return nil, err
	}
	for _, m := range images {
		q := new(big.Int).SetUint64(m.prime)
		if b.known.Trust(q); !m.tate {
			continue
		}
		kept := &completions
		if m.prime > maxKeptPrime {
			kept = new(lazy.Map[uint64, *local.Powers])
		}
		powers, err := kept.Get(m.prime, func() (*local.Powers, error) { return local.NewPowers(ctx, b.order, local.At(q), 3) })
		if err != nil {
			return nil, err
		}
		logs, err := powers.Logs(ctx, ys...)
		if err != nil {
			return nil, err
		}
		b.tate, b.columns = append(b.tate, powers), append(b.columns, logs)
	}
	return b, nil
}

// row returns the pairing of x with each y.
func (b *block) row(ctx context.Context, x nf.Elem) (fp.Vector, error) {
	xi, err := normeq.Solve(ctx, b.cube, x, normeq.Options{Primes: b.known})
	if err != nil {
		return nil, err
	}
	// Up to a constant B is xi sigma^2(xi)^2, and without its content it has no term at a good prime.
	c, zeta := nf.Poly(xi.Div(nf.Content(xi)).Coeffs()), b.order.Field().Gen()
	twisted := nf.Poly{c[0], c[1].Mul(zeta.Square()), c[2].Mul(zeta)}
	_, lift := c.Mul(twisted).Mul(twisted).DivMod(nf.Monomial(nf.Int(1), 3).Sub(nf.Poly{b.cube}))
	content, _, err := b.order.Content(ctx, lift...)
	if err != nil {
		return nil, err
	}
	lift = lift.Scale(content.Inv())
	row := make(fp.Vector, len(b.ys))
	for i, powers := range b.tate {
		log, err := powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
			t, err := b.root(ctx, powers.Place.Prime, 2*digits)
			return local.Approximation{Value: lift.Eval(t), Digits: 2 * digits}, err
		})
		if err != nil {
			return nil, err
		}
		term, err := powers.Pair(ctx, fp.Matrix{log}, b.columns[i])
		if err != nil {
			return nil, err
		}
		three.AddTo(row, 1, term[0])
	}
	return row, nil
}

// root returns, modulo q^digits, the cube root of a1^3 - 27 a3 that is near a1. It is a1 (1 + 3z) with
// 3z^3 + 3z^2 + z + 3 a3/a1^3 = 0, and z = 0 is a simple root of that modulo q, even if q is 3.
func (b *block) root(ctx context.Context, q *big.Int, digits int) (nf.Elem, error) {
	constant := nf.Int(1).Sub(b.cube.Div(b.a1.Pow(3))).Over(9)
	z, err := pari.LiftRoot(ctx, nf.Poly{constant, nf.Int(1), nf.Int(3), nf.Int(3)}.Vector().Num, arith.Int(0), q, digits)
	if err != nil {
		return b.a1, err
	}
	return nf.Big(z).Times(3).Add(nf.Int(1)).Mul(b.a1), nil
}
