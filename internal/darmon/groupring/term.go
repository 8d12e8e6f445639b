package groupring

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/qform"
	"desc/internal/pari"
)

// Limits on the n for which Z[G]/I^(n+1) is built, and on its number of monomials.
const (
	MaxDegree    = 12
	maxMonomials = 500
)

// Term is an element of I^n/I^(n+1), written in normal form as a homogeneous polynomial in the
// x_i = s_i - 1, where the s_i are the generators of the group.
type Term struct {
	Group  *qform.Group
	Degree int
	Coeffs []*big.Int // on Monomials
}

// Monomials returns the exponents that go with the coefficients.
func (t Term) Monomials() [][]int { return poly.Monomials(len(t.Group.Orders), t.Degree) }

// A quotient is Z[G]/I^(n+1): the polynomials in the x_i, without terms past degree n, modulo the
// multiples of each (1 + x_i)^order - 1.
type quotient struct {
	group     *qform.Group
	degree    int
	monomials [][]int // those of degree n first, and 1 last
	top       int     // how many have degree n
	column    map[string]int
	relations pari.Matrix // in Hermite form: row i ends at column i, and none reaches the constant
}

func newQuotient(ctx context.Context, g *qform.Group, n int) (*quotient, error) {
	k := len(g.Orders)
	if n < 0 {
		return nil, fault.New(fault.Value, "the power of the augmentation ideal must not be negative")
	} else if n > MaxDegree || new(big.Int).Binomial(int64(k+n), int64(n)).Cmp(arith.Int(maxMonomials)) > 0 {
		return nil, fault.New(fault.Limit, "I^n/I^(n+1) is limited to n <= %d and %d monomials; here n = %d, with %d generators", MaxDegree, maxMonomials, n, k)
	}
	q := &quotient{group: g, degree: n, top: len(poly.Monomials(k, n)), column: map[string]int{}}
	for degree := n; degree >= 0; degree-- {
		q.monomials = append(q.monomials, poly.Monomials(k, degree)...)
	}
	for i, m := range q.monomials {
		q.column[fmt.Sprint(m)] = i
	}
	if len(q.monomials) == 1 {
		return q, nil
	}
	var rows pari.Matrix
	for _, m := range q.monomials {
		for i, order := range g.Orders {
			row, multiple := q.zero(), slices.Clone(m)
			for j := 1; j <= n; j++ {
				multiple[i]++
				if at, ok := q.column[fmt.Sprint(multiple)]; ok {
					row[at].Binomial(int64(order), int64(j))
				}
			}
			rows = append(rows, row[:len(row)-1])
		}
	}
	// The order of G kills each I^j/I^(j+1) with j > 0.
	var err error
	q.relations, err = pari.HermiteMod(ctx, rows, arith.Pow(arith.Int(g.Order()), n))
	return q, err
}

func (q *quotient) zero() []*big.Int {
	return seq.Map(q.monomials, func([]int) *big.Int { return new(big.Int) })
}

// term reduces a polynomial from the lowest degree up, and reports whether it lies in I^n.
func (q *quotient) term(v []*big.Int) (Term, bool) {
	v = slices.Clone(v)
	for i, row := range slices.Backward(q.relations) {
		multiple := new(big.Int).Div(v[i], row[i])
		for j := range i + 1 {
			v[j] = arith.Sub(v[j], arith.Mul(multiple, row[j]))
		}
	}
	return Term{q.group, q.degree, v[:q.top]}, allZero(v[q.top:])
}

func allZero(v []*big.Int) bool {
	return !slices.ContainsFunc(v, func(c *big.Int) bool { return c.Sign() != 0 })
}

// Constant returns an integer, as an element of Z[G]/I.
func Constant(g *qform.Group, n *big.Int) Term { return Term{g, 0, []*big.Int{n}} }

// Linear returns the class of f - 1 in I/I^2, which is isomorphic to the group.
func Linear(g *qform.Group, f qform.Form) Term { return Term{g, 1, seq.Map(g.Log(f), arith.Int)} }

// IsZero reports whether t is 0.
func (t Term) IsZero() bool { return allZero(t.Coeffs) }

// Equal reports whether the terms are the same, in the same group and degree.
func (t Term) Equal(u Term) bool {
	return t.Group.Equal(u.Group) && t.Degree == u.Degree &&
		slices.EqualFunc(t.Coeffs, u.Coeffs, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

func sameGroup(g, h *qform.Group) error {
	if !g.Equal(h) {
		return fault.New(fault.Value, "the two sides belong to different class groups, or to different generators")
	}
	return nil
}

// Add returns the sum of terms of one degree.
func (t Term) Add(ctx context.Context, u Term) (Term, error) {
	if err := sameGroup(t.Group, u.Group); err != nil {
		return Term{}, err
	} else if t.Degree != u.Degree {
		return Term{}, fault.New(fault.Value, "terms of degrees %d and %d cannot be added", t.Degree, u.Degree)
	}
	q, err := newQuotient(ctx, t.Group, t.Degree)
	if err != nil {
		return Term{}, err
	}
	v := q.zero()
	for i := range t.Coeffs {
		v[i].Add(t.Coeffs[i], u.Coeffs[i])
	}
	sum, _ := q.term(v)
	return sum, nil
}

// Mul returns the product, whose degree is the sum of the degrees.
func (t Term) Mul(ctx context.Context, u Term) (Term, error) {
	if err := sameGroup(t.Group, u.Group); err != nil {
		return Term{}, err
	}
	q, err := newQuotient(ctx, t.Group, t.Degree+u.Degree)
	if err != nil {
		return Term{}, err
	}
	v := q.zero()
	for i, left := range t.Monomials() {
		for j, m := range u.Monomials() {
			for l := range m {
				m[l] += left[l]
			}
			c := v[q.column[fmt.Sprint(m)]]
			c.Add(c, arith.Mul(t.Coeffs[i], u.Coeffs[j]))
		}
	}
	product, _ := q.term(v)
	return product, nil
}

// Scale returns n times t.
func (t Term) Scale(ctx context.Context, n *big.Int) (Term, error) {
	return t.Mul(ctx, Constant(t.Group, n))
}

// OddPart returns the component of odd order of a term of positive degree.
func (t Term) OddPart(ctx context.Context) (Term, error) {
	if t.Degree == 0 {
		return Term{}, fault.New(fault.Value, "a term of degree 0 is an integer, and has no component of odd order")
	}
	v, odd := arith.Remove(arith.Int(t.Group.Order()), arith.Int(2))
	even := arith.Pow(arith.Int(2), v)
	var inverse big.Int
	new(big.Int).GCD(&inverse, nil, even, odd)
	return t.Scale(ctx, arith.Mul(even, &inverse))
}

// Determinant returns the determinant of a square matrix of classes, in I^n/I^(n+1) for n rows.
func Determinant(ctx context.Context, g *qform.Group, rows [][]qform.Form) (Term, error) {
	sum := Constant(g, arith.Int(1))
	for i, row := range rows {
		minor := seq.Map(slices.Concat(rows[:i], rows[i+1:]), func(r []qform.Form) []qform.Form { return r[1:] })
		entry := row[0]
		if i%2 == 1 {
			entry = entry.Inverse()
		}
		t, err := Determinant(ctx, g, minor)
		if err == nil {
			t, err = t.Mul(ctx, Linear(g, entry))
		}
		if err == nil && i > 0 {
			t, err = t.Add(ctx, sum)
		}
		if err != nil {
			return Term{}, err
		}
		sum = t
	}
	return sum, nil
}

func (t Term) String() string {
	var terms []nf.Term
	for i, m := range t.Monomials() {
		var factors []string
		for j, n := range m {
			if n > 0 {
				factors = append(factors, nf.FormatPower(fmt.Sprintf("(s%d - 1)", j+1), n))
			}
		}
		terms = append(terms, nf.Term{Coeff: nf.Big(t.Coeffs[i]), Monomial: strings.Join(factors, "*")})
	}
	return nf.FormatSum(terms)
}
