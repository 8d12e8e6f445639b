package quadnorm

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// A conic over K = Q(sqrt d) is solved by quadratic forms over Q whose determinants have only the primes of S.
//
// Write its form on K^3 = Q^6 as M = R + sqrt(d) I. If it has a point and a square determinant, then I is the
// sum of three hyperbolic planes. The subspaces W of dimension 3 on which I vanishes come in two families,
// each a projective space P^3. Those W of one family that do not span K^3 over K make a quadric surface in
// it, the Weil restriction of the conic. On such a W the form R is degenerate, and its kernel lies on the conic.

type vector [3]nf.Elem

// combine returns the sum of the vectors with rational coefficients.
func combine(coefficients []nf.Elem, vectors ...vector) (sum vector) {
	for k := range sum {
		sum[k] = matrix.Dot(coefficients, seq.Map(vectors, func(v vector) nf.Elem { return v[k] }))
	}
	return sum
}

// A diagonalConic is a form M over a quadratic field.
type diagonalConic struct {
	diagonal vector
	field    *nf.Field
	primes   []*big.Int
}

// The two parts of an element of K.
const (
	rationalPart = iota
	irrationalPart
)

// pair returns a part of the bilinear form of M.
func (c diagonalConic) pair(part int, v, w vector) nf.Elem {
	sum := c.field.Int(0)
	for k, a := range c.diagonal {
		sum = sum.Add(nf.Product(a, v[k], w[k]))
	}
	return sum.Coeffs()[part]
}

// table returns a part of the form between two lists of vectors, scaled to coprime integers.
func (c diagonalConic) table(part int, rows, columns []vector) [][]nf.Elem {
	return primitive(seq.Map(rows, func(v vector) []nf.Elem {
		return seq.Map(columns, func(w vector) nf.Elem { return c.pair(part, v, w) })
	}))
}

func primitive(rows [][]nf.Elem) [][]nf.Elem {
	content := nf.Content(slices.Concat(rows...)...)
	if content.IsZero() {
		content = nf.Int(1)
	}
	return seq.Map(rows, func(row []nf.Elem) []nf.Elem { return seq.Map(row, content.Inv().Mul) })
}

// orthogonal returns a basis of the combinations of some vectors that a part of the form pairs to 0 with others.
func (c diagonalConic) orthogonal(ctx context.Context, part int, vectors, others []vector) ([]vector, error) {
	integers := func(row []nf.Elem) zmat.Vector { return seq.Map(row, nf.Elem.Numerator) }
	relations, err := zmat.Relations(ctx, seq.Map(c.table(part, vectors, others), integers))
	return seq.Map(relations, func(r zmat.Vector) vector { return combine(zmat.Elems(r), vectors...) }), err
}

// hyperbolic takes a lattice on which I is unimodular outside S. It returns w and their duals, on each of
// which I vanishes. Together they are a basis of the same lattice outside S.
func (c diagonalConic) hyperbolic(ctx context.Context, lattice []vector) (w, dual [3]vector, err error) {
	for i := range w {
		zero, err := zeroOf(ctx, c.table(irrationalPart, lattice, lattice), c.primes)
		if err != nil {
			return w, dual, err
		}
		w[i] = combine(zero, lattice...)
		// Euclid's algorithm gives the u of the lattice that pairs least with w.
		values := seq.Map(c.table(irrationalPart, w[i:i+1], lattice)[0], nf.Elem.Numerator)
		u := combine(zmat.Elems(zmat.Bezout(values)), lattice...)
		scale := c.pair(irrationalPart, u, w[i]).Inv()
		dual[i] = combine([]nf.Elem{scale, c.pair(irrationalPart, u, u).Mul(scale.Square()).Over(-2)}, u, w[i])
		if lattice, err = c.orthogonal(ctx, irrationalPart, lattice, []vector{w[i], u}); err != nil {
			return w, dual, err
		}
	}
	return w, dual, nil
}

// point returns a point of the conic, given a lattice on which I is unimodular outside S.
func (c diagonalConic) point(ctx context.Context, lattice []vector) (vector, error) {
	w, dual, err := c.hyperbolic(ctx, lattice)
	if err != nil {
		return vector{}, err
	}
	// subspace returns vectors that span the W of the point (t : a), where t is the sum of the coordinates s
	// and a is the last three. Unless t is 0, the first three vectors are a basis.
	subspace := func(s []nf.Elem) []vector {
		t, a := nf.Sum(s...), s[1:]
		return append(zmat.Build(3, func(i int) vector {
			j, k := (i+1)%3, (i+2)%3
			return combine([]nf.Elem{t, a[k], a[j].Neg()}, w[i], dual[j], dual[k])
		}), combine(a, w[:]...))
	}
	// Their determinant over K is t times a constant times the quadric.
	quadric := func(i, j int) nf.Elem { // at the sum of two unit vectors
		s := slices.Repeat([]nf.Elem{nf.Int(0)}, 4)
		s[i] = nf.Int(1)
		s[j] = s[j].Add(nf.Int(1))
		v := subspace(s)
		return matrix.Dot(v[0][:], matrix.Cross(v[1][:], v[2][:])).In(c.field)
	}
	values := zmat.Build(4, func(i int) []nf.Elem { return zmat.Build(4, func(j int) nf.Elem { return quadric(i, j) }) })
	constant := slices.MaxFunc(slices.Concat(values...), func(a, b nf.Elem) int { return nf.Compare(a.Norm().Square(), b.Norm().Square()) })
	s, err := zeroOf(ctx, primitive(zmat.Build(4, func(i int) []nf.Elem {
		return zmat.Build(4, func(j int) nf.Elem {
			return values[i][j].Times(4).Sub(values[i][i]).Sub(values[j][j]).Div(constant).Lowest()
		})
	})), c.primes)
	if err != nil {
		return vector{}, err
	}
	degenerate := subspace(s)
	kernel, err := c.orthogonal(ctx, rationalPart, degenerate, degenerate)
	for _, v := range kernel {
		if !v[2].IsZero() && c.pair(rationalPart, v, v).IsZero() && c.pair(irrationalPart, v, v).IsZero() {
			return v, nil
		}
	}
	return vector{}, cmp.Or(err, fault.New(fault.Internal, "found no point on the conic %v where %s", c.diagonal, c.field.Relations()))
}
