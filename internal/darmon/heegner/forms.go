// Package heegner is the Heegner forms of a real quadratic order, their cycles on X_0(N), and Darmon's
// theta element. The notation is that of Seguin's thesis, section 1.
package heegner

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/numbers/qform"
	"desc/internal/pari"
)

// MaxConductor bounds N, since libpari builds the whole space of modular symbols.
const MaxConductor = 10000

// Pair is a curve over Q of conductor N with a discriminant D = D0 f^2 > 0, where D0 is fundamental,
// f is squarefree and prime to D0, and (D/p) = 1 for each p that divides N. A form (A, B, C) of
// discriminant D is Heegner if N divides A and B = B0 f modulo 2N, for the least B0 >= 0 whose square is
// D0 modulo 4N.
type Pair struct {
	E           *ec.Curve // the minimal model
	N, D0, F, D *big.Int
}

// NewPair checks the hypotheses, and names the one that fails.
func NewPair(ctx context.Context, e *ec.Curve, d0, f *big.Int) (*Pair, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	h := &Pair{E: m.To, D0: d0, F: f, D: arith.Mul(d0, arith.Mul(f, f))}
	if err := h.checkDiscriminant(ctx); err != nil {
		return nil, err
	}
	if h.N, err = e.Conductor(ctx); err != nil {
		return nil, err
	}
	bad, err := e.BadPrimes(ctx)
	if err != nil {
		return nil, err
	}
	for _, p := range bad {
		if symbol, err := pari.Kronecker(ctx, h.D, p); err != nil {
			return nil, err
		} else if symbol != 1 {
			return nil, fault.New(fault.Value, "the Heegner hypothesis fails: %s divides the conductor, and (D/%s) is %d, not 1", p, p, symbol)
		}
	}
	return h, nil
}

func (h *Pair) checkDiscriminant(ctx context.Context) error {
	switch {
	case h.D0.Sign() <= 0:
		return fault.New(fault.Value, "D0 must be positive: Heegner cycles belong to real quadratic fields")
	case h.F.Sign() <= 0:
		return fault.New(fault.Value, "f must be positive")
	case h.D.Cmp(arith.Int(qform.MaxDiscriminant)) > 0:
		return fault.New(fault.Limit, "D = D0 f^2 is limited to 10^12, and is %s", arith.Abbreviate(h.D))
	}
	if err := qform.CheckDiscriminant(h.D0); err != nil {
		return err
	}
	var primes arith.Primes
	fundamental, _, err := primes.PowerFree(ctx, new(big.Rat).SetInt(h.D0), 2)
	if err != nil {
		return err
	}
	if arith.Residue(fundamental, 4) != 1 {
		fundamental = arith.Mul(fundamental, arith.Int(4))
	}
	free, _, err := primes.PowerFree(ctx, new(big.Rat).SetInt(h.F), 2)
	switch {
	case err != nil:
		return err
	case fundamental.Cmp(h.D0) != 0:
		return fault.New(fault.Value, "D0 must be a fundamental discriminant: that of Q(sqrt(%s)) is %s", h.D0, fundamental)
	case free.Cmp(h.F) != 0:
		return fault.New(fault.Value, "f must be squarefree, and %s is not", h.F)
	case !arith.Equals(arith.GCD(h.D0, h.F), 1):
		return fault.New(fault.Value, "f must be prime to D0, and %s is not prime to %s", h.F, h.D0)
	}
	return nil
}

// level is N with the residue of B modulo 2N that marks the Heegner forms.
type level struct{ n, beta int }

func (h *Pair) level() (level, error) {
	if h.N.Cmp(arith.Int(MaxConductor)) > 0 {
		return level{}, fault.New(fault.Limit, "Heegner cycles are limited to conductor %d, and this curve has %s", MaxConductor, arith.Abbreviate(h.N))
	}
	n, b0 := int(h.N.Int64()), 0
	for d0 := arith.Residue(h.D0, 4*n); b0*b0%(4*n) != d0; {
		b0++
	}
	return level{n, b0 * arith.Residue(h.F, 2*n) % (2 * n)}, nil
}

// column returns (x, y) modulo N such that a matrix of SL_2(Z) with that first column makes f Heegner.
// The condition is Ax + (B + beta)/2 y = (B - beta)/2 x + Cy = 0, a system of rank 1 at each prime of N.
func (l level) column(f qform.Form) (x, y int) {
	a, b, c := arith.Residue(f.A, l.n), arith.Residue(f.B, 2*l.n), arith.Residue(f.C, l.n)
	x, y = (b+l.beta)/2%l.n, (l.n-a)%l.n
	for word.GCD(word.GCD(x, y), l.n) != 1 {
		x, y = (x+c)%l.n, (y+(l.beta-b)/2+l.n)%l.n
	}
	return x, y
}

// completion returns r and s with xs - yr = 1, for coprime x and y.
func completion(x, y int) (r, s int) {
	var u, v big.Int
	new(big.Int).GCD(&u, &v, arith.Int(x), arith.Int(y))
	return -int(v.Int64()), int(u.Int64())
}

// Form returns a Heegner form in the narrow class of a form of discriminant D. It is unique modulo Gamma_0(N).
func (h *Pair) Form(f qform.Form) (qform.Form, error) {
	l, err := h.level()
	if err != nil {
		return qform.Form{}, err
	}
	x, y := l.column(f)
	if y == 0 && x != 1 {
		y = l.n
	}
	for word.GCD(x, y) != 1 {
		x += l.n
	}
	r, s := completion(x, y)
	return f.Transform(qform.Matrix{arith.Int(x), arith.Int(r), arith.Int(y), arith.Int(s)}), nil
}
