package heegner

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/darmon/groupring"
	"desc/internal/numbers/qform"
)

// Cycle is a period alpha of the newform, by the integers (alpha + conj alpha)/omega_1 and
// (alpha - conj alpha)/(i omega_2), where omega_1 and i omega_2 are the least real and imaginary periods of E.
type Cycle struct{ Plus, Minus int }

// symbols holds, for each (c : d) in P^1(Z/N), the integral from a/c to b/d, where ad - bc = 1.
type symbols struct {
	n           int
	moduli      []primePower
	values      map[int]Cycle // by index, and multiplied by the denominator
	denominator int
}

// primePower is a factor q of N, with the inverse of each residue, or 0 if it has none.
type primePower struct {
	q       int
	inverse []int
}

// index names (c : d), for c and d in 0..N, by c/d or d/c modulo each prime power.
func (s *symbols) index(c, d int) (i int) {
	for _, m := range s.moduli {
		if inverse := m.inverse[d%m.q]; inverse != 0 {
			i = 2*m.q*i + c*inverse%m.q
		} else {
			i = 2*m.q*i + m.q + d*m.inverse[c%m.q]%m.q
		}
	}
	return i
}

var symbolSlot lazy.Slot[*symbols]

func newSymbols(ctx context.Context, e *ec.Curve, n int) (*symbols, error) {
	s := &symbols{n: n, values: map[int]Cycle{}}
	factors, err := e.Primes.Factor(ctx, arith.Int(n))
	if err != nil {
		return nil, err
	}
	for _, factor := range factors {
		q := int(arith.Pow(factor.Base, factor.Exponent).Int64())
		m := primePower{q, make([]int, q)}
		for x := range q {
			if word.GCD(x, q) == 1 {
				_, inverse := completion(x, q)
				m.inverse[x] = (inverse + q) % q
			}
		}
		s.moduli = append(s.moduli, m)
	}
	// Every point of the projective line has a representative in which c divides N.
	var paths [][4]int
	for c := 1; c <= n; c++ {
		for d := 0; n%c == 0 && d < n; d++ {
			if _, seen := s.values[s.index(c, d)]; !seen && word.GCD(c, d) == 1 {
				s.values[s.index(c, d)] = Cycle{}
				b, a := completion(d, c)
				paths = append(paths, [4]int{a, b, c, d})
			}
		}
	}
	parts, err := e.Pari().ModularSymbols(ctx, paths)
	if err != nil {
		return nil, err
	}
	den := arith.Int(1)
	for i := range paths {
		den = arith.LCM(den, arith.LCM(parts[0][i].Denom(), parts[1][i].Denom()))
	}
	s.denominator = int(den.Int64())
	scaled := func(x *big.Rat) int { return 2 * int(x.Num().Int64()) * (s.denominator / int(x.Denom().Int64())) }
	for i, m := range paths {
		s.values[s.index(m[2], m[3])] = Cycle{scaled(parts[0][i]), scaled(parts[1][i])}
	}
	return s, nil
}

// Cycle returns alpha_F, the integral from M z to z, where F is a Heegner form in the class of f and M
// is its Automorph. That direction gives the signs of Darmon's table (Seguin, Table 1).
//
// M is never written out. If F becomes the reduced form f under g, then g m_1 ... m_k g^-1 acts as M,
// where the m_i are the steps round the cycle of f. Each takes infinity to 0, so the path from
// g(infinity) is a sum of Manin symbols, which need only the bottom row of g m_1 ... m_i modulo N.
func (h *Pair) Cycle(ctx context.Context, f qform.Form) (Cycle, error) {
	l, err := h.level()
	if err != nil {
		return Cycle{}, err
	}
	s, err := symbolSlot.Get(&h.E.Memo, func() (*symbols, error) { return newSymbols(ctx, h.E, l.n) })
	if err != nil {
		return Cycle{}, err
	}
	f = f.Reduce()
	x, y := l.column(f)
	c, d := (l.n-y)%l.n, x
	first := s.index(c, d)
	var sum Cycle
	err = f.Walk(ctx, func(_ qform.Form, step *big.Int) {
		value := s.values[s.index(c, d)]
		sum = Cycle{sum.Plus - value.Plus, sum.Minus - value.Minus}
		c, d = d, (arith.Residue(step, l.n)*d+l.n-c)%l.n
	})
	switch {
	case err != nil:
		return Cycle{}, err
	case s.index(c, d) != first:
		return Cycle{}, fault.New(fault.Internal, "the path of %s does not close on X_0(%d)", f, l.n)
	case sum.Plus%s.denominator != 0 || sum.Minus%s.denominator != 0:
		return Cycle{}, fault.New(fault.Unsupported, "the Heegner cycles do not lie in the period lattice of %s; take the optimal curve of its class", h.E)
	}
	return Cycle{sum.Plus / s.denominator, sum.Minus / s.denominator}, nil
}

// Theta returns the two coordinates of theta_D, the sum of alpha_F F over the narrow class group g.
func (h *Pair) Theta(ctx context.Context, g *qform.Group) (plus, minus groupring.Element, err error) {
	plus.Group, minus.Group = g, g
	for i := range g.Order() {
		alpha, err := h.Cycle(ctx, g.Element(i))
		if err != nil {
			return plus, minus, err
		}
		plus.Coeffs, minus.Coeffs = append(plus.Coeffs, alpha.Plus), append(minus.Coeffs, alpha.Minus)
	}
	return plus, minus, nil
}
