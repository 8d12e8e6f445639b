// Package splittorsion holds Fisher's closed formulas for descent on curves whose p-torsion is mu_p x Z/p, for
// p = 3 and 5 (van Beek 2.6.2 and Theorem 2.6.4).
package splittorsion

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// Descent is the descent on the curve of parameter t on X(p).
type Descent struct {
	Curve   *ec.Curve
	P, Q, R []*big.Int

	// The bounds on the rank from the isogeny with kernel mu_p, from that with kernel Z/p, and from the
	// p-Selmer group, whose dimension is one more.
	Mu, Constant, Full int

	rootAtP int // of the character modulo p^2
}

// character is a map from the units modulo a prime, or modulo p^2, onto Z/p: x^exponent = root^chi(x).
type character struct{ modulus, exponent, root *big.Int }

func (c character) at(x *big.Int) int {
	target := new(big.Int).Exp(x, c.exponent, c.modulus)
	n := 0
	for power := big.NewInt(1); power.Cmp(target) != 0; n++ {
		power = arith.Mod(arith.Mul(power, c.root), c.modulus)
	}
	return n
}

// Of returns the descent on the quotient, by its point (0, 0) of order p, of y^2 + xy + ly = x^3 with
// l = t^3/27, or of y^2 + (1 - l)xy - ly = x^3 - lx^2 with l = t^5.
func Of(ctx context.Context, t nf.Elem, p int) (*Descent, error) {
	a, err := coefficients(t, p)
	if err != nil {
		return nil, err
	}
	d := new(Descent)
	if d.Curve, err = ec.New(a); err != nil {
		return nil, fault.New(fault.Value, "t = %s is a cusp of X(%d): the curve is %w", t, p, fault.ErrSingular)
	}
	if err := d.findPrimes(ctx, t, p); err != nil {
		return nil, err
	}
	primes := slices.Concat(d.P, d.Q, d.R)
	m := NewMatrix(p, len(d.P), len(d.Q), len(d.R), func(i, j int) int {
		return d.characterAt(t, p, primes[j], j < len(d.P)+len(d.Q)).at(primes[i])
	})
	d.Mu, d.Constant, d.Full = m.Mu(), m.Constant(), m.Full()
	return d, nil
}

// coefficients is Vélu's quotient, van Beek (2.26).
func coefficients(t nf.Elem, p int) ([5]nf.Elem, error) {
	l, family := t.Pow(3).Over(27), []nf.Poly{nf.Ints(1), nil, nf.Ints(0, 1), nf.Ints(0, -5), nf.Ints(0, -1, -7)}
	if p == 5 {
		l, family = t.Pow(5), []nf.Poly{nf.Ints(1, -1), nf.Ints(0, -1), nf.Ints(0, -1), nf.Ints(0, 5, -10, -5), nf.Ints(0, 1, -15, 5, -10, -1)}
	} else if p != 3 {
		return [5]nf.Elem{}, fault.New(fault.Value, "curves over Q have split p-torsion with a formula for p = 3 and 5, not %d", p)
	}
	return [5]nf.Elem(seq.Map(family, func(f nf.Poly) nf.Elem { return f.Eval(l) })), nil
}

// The sets of primes. A prime belongs to one according to the cusp of X(p) to which t reduces.
const (
	P = iota
	Q
	R
	none
)

// PlaceOf3 returns the set that holds the prime 3 when p = 3 and t = num/den, and the value of x^2
// modulo 9 at which its character is 1 (van Beek, (2.29)). The numbers are needed modulo 27, and 9 must
// not divide both.
func PlaceOf3(num, den int) (set, root int) {
	if num%3 == 0 && den%3 == 0 {
		num, den = num/3, den/3
	}
	switch {
	case num%9 == 0:
		return P, 4
	case den%3 == 0:
		return Q, 4
	case (num+den)%3 == 0:
		return Q, 7
	case (num-den)%9 == 0 || (num-4*den)%9 == 0:
		return R, 4
	}
	return none, 4
}

// findPrimes fills the sets. Q and R take only primes that are 1 modulo p, and at times p itself.
func (d *Descent) findPrimes(ctx context.Context, t nf.Elem, p int) (err error) {
	known := d.Curve.Primes
	zeros := func(polys ...nf.Poly) []*big.Int {
		primes, failure := known.Support(ctx, seq.Map(polys, func(f nf.Poly) *big.Int { return f.Eval(t).Num() })...)
		err = cmp.Or(err, failure)
		return slices.DeleteFunc(primes, func(q *big.Int) bool { return arith.Residue(q, p) != 1 })
	}
	setOfP, num, den := none, arith.Residue(t.Num(), p*p*p), arith.Residue(t.Den(), p*p*p)
	if p == 3 {
		d.P, err = known.Support(ctx, t.Over(3).Num())
		d.Q, d.R = zeros(nf.Ints(1, 1, 1)), zeros(nf.Ints(-1, 1))
		setOfP, d.rootAtP = PlaceOf3(num, den)
	} else {
		d.P, err = known.Support(ctx, t.Num(), t.Den())
		d.Q, d.R = zeros(nf.Ints(1, 2, 4, 3, 1), nf.Ints(1, -3, 4, -2, 1)), zeros(nf.Ints(-1, -1, 1))
		if d.rootAtP = p + 1; (num-3*den)%5 == 0 { // 3 is the double root of t^2 - t - 1 modulo 5
			setOfP = R
		}
	}
	switch setOfP {
	case Q:
		d.Q = arith.Union(d.Q, []*big.Int{arith.Int(p)})
	case R:
		d.R = arith.Union(d.R, []*big.Int{arith.Int(p)})
	}
	return err
}

// characterAt returns the character at q. For a prime of R any will do. At a prime of Q, t is a root of
// unity (times a golden ratio, for p = 5), and that root is the one that counts as 1.
func (d *Descent) characterAt(t nf.Elem, p int, q *big.Int, inQ bool) character {
	if arith.Equals(q, p) {
		return character{arith.Int(p * p), arith.Int(p - 1), arith.Int(d.rootAtP)}
	}
	one := big.NewInt(1)
	chi := character{q, arith.Quo(arith.Sub(q, one), arith.Int(p)), one}
	switch {
	case !inQ:
		for g := 2; chi.root.Cmp(one) == 0; g++ {
			chi.root = new(big.Int).Exp(arith.Int(g), chi.exponent, q)
		}
	case p == 3:
		chi.root = arith.RatMod(t.Rat(), q)
	default:
		// A golden ratio g has g^5 = 5g + 3, and t^5 = g^5.
		chi.root = arith.RatMod(t.Times(5).Div(t.Pow(5).Sub(nf.Int(3))).Rat(), q)
	}
	return chi
}
