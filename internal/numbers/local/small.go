package local

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// smallPlace gives coordinates in machine words, for the places that most of the work meets: those of Q
// or of Q[y]/(y^2 + t1 y + t0), above a prime q that is not p and does not divide the discriminant.
// There q is a uniformiser, and the residue field is F_q[y], with y a constant if the place has degree 1.
type smallPlace struct {
	prime    *big.Int
	modulus  []*big.Int
	p        int
	q        uint64
	t0, t1   uint64
	y        residue
	exponent uint64    // (size of the residue field - 1)/p
	roots    []residue // the powers of a p-th root of unity; nil if there is none
}

type residue [2]uint64

// newSmallPlace returns nil for a place that it does not serve.
func newSmallPlace(w nf.Prime, p int) *smallPlace {
	t := w.Order.T.Num
	if len(t) > 3 || w.P.BitLen()*w.F > 62 || arith.Equals(w.P, p) {
		return nil
	}
	s := &smallPlace{prime: w.P, modulus: t, p: p, q: w.P.Uint64(), y: residue{0, 1}}
	size := s.q
	if len(t) == 3 {
		if s.t0, s.t1 = word.Mod(t[0], s.q), word.Mod(t[1], s.q); word.MulMod(s.t1, s.t1, s.q) == word.MulMod(4%s.q, s.t0, s.q) {
			return nil
		}
		if w.F == 2 {
			size *= s.q
		} else if a, b := word.Mod(w.Gen.Num[0], s.q), word.Mod(w.Gen.Num[1], s.q); b != 0 && word.Mod(w.Gen.Den, s.q) != 0 {
			s.y = residue{word.MulMod(s.negate(a), word.Inverse(b, s.q), s.q)}
		} else {
			return nil
		}
	}
	if (size-1)%uint64(p) != 0 {
		return s
	}
	s.exponent, s.roots = (size-1)/uint64(p), []residue{{1}}
	root := residue{1}
	for n := uint64(0); root == (residue{1}) || root == (residue{}); n++ {
		candidate := residue{n % s.q}
		if w.F == 2 {
			candidate[1] = (1 + n/s.q) % s.q
		}
		root = s.power(candidate, s.exponent)
	}
	for i := range p - 1 {
		s.roots = append(s.roots, s.mul(s.roots[i], root))
	}
	return s
}

func (s *smallPlace) dim() int { return 1 + min(1, len(s.roots)) }

func (s *smallPlace) negate(a uint64) uint64 { return (s.q - a) % s.q }

func (s *smallPlace) mul(a, b residue) residue {
	q := s.q
	if a[1] == 0 && b[1] == 0 {
		return residue{word.MulMod(a[0], b[0], q)}
	}
	top := q - a[1]*b[1]%q // q has at most 31 bits here
	return residue{(a[0]*b[0] + top*s.t0) % q, (a[0]*b[1] + a[1]*b[0] + top*s.t1) % q}
}

func (s *smallPlace) power(a residue, n uint64) residue {
	result := residue{1}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = s.mul(result, a)
		}
		a = s.mul(a, a)
	}
	return result
}

// reduce returns the residue of the integer with these coordinates, when y is sent to the given residue.
func (s *smallPlace) reduce(num []*big.Int, y residue) residue {
	r := residue{word.Mod(num[0], s.q)}
	if len(num) > 1 {
		term := s.mul(residue{word.Mod(num[1], s.q)}, y)
		r = residue{(r[0] + term[0]) % s.q, term[1]}
	}
	return r
}

// split returns the valuation of x, and a residue in the class of its unit part modulo p-th powers.
func (s *smallPlace) split(x pari.Vector) (v int, unit residue) {
	num, below := x.Num, residue{word.Mod(x.Den, s.q)}
	if below[0] == 0 {
		e, rest := arith.Remove(x.Den, s.prime)
		v, below[0] = -e, word.Mod(rest, s.q)
	}
	if unit = s.reduce(num, s.y); unit == (residue{}) {
		e, _ := arith.Remove(arith.GCD(num[0], num[len(num)-1]), s.prime)
		power := arith.Pow(s.prime, e)
		num = seq.Map(num, func(c *big.Int) *big.Int { return arith.Quo(c, power) })
		v, unit = v+e, s.reduce(num, s.y)
	}
	if unit == (residue{}) {
		// The prime splits and x is a unit at the other place, so x is its norm over a unit.
		a, b, t := num[0], num[1], s.modulus
		e, rest := arith.Remove(arith.Add(arith.Mul(a, arith.Sub(a, arith.Mul(b, t[1]))), arith.Mul(t[0], arith.Mul(b, b))), s.prime)
		v, unit = v+e, residue{word.Mod(rest, s.q)}
		below = s.mul(below, s.reduce(num, residue{s.negate((s.t1 + s.y[0]) % s.q)}))
	}
	return v, s.mul(unit, s.power(below, uint64(s.p-1)))
}

func (s *smallPlace) Logs(_ context.Context, elements []pari.Vector) (logs [][]int, valuations []int, err error) {
	logs, valuations = make([][]int, len(elements)), make([]int, len(elements))
	for i, x := range elements {
		v, unit := s.split(x)
		logs[i], valuations[i] = append(make([]int, 0, 4), (v%s.p+s.p)%s.p), v
		if s.roots != nil {
			index, err := s.index(s.power(unit, s.exponent))
			if err != nil {
				return nil, nil, err
			}
			logs[i] = append(logs[i], index)
		}
	}
	return logs, valuations, nil
}

func (s *smallPlace) RootIndex(_ context.Context, zeta pari.Vector) (int, error) {
	return s.index(s.mul(s.reduce(zeta.Num, s.y), residue{word.Inverse(word.Mod(zeta.Den, s.q), s.q)}))
}

func (s *smallPlace) index(root residue) (int, error) {
	if i := slices.Index(s.roots, root); i >= 0 {
		return i, nil
	}
	return 0, fault.New(fault.Internal, "a power residue symbol at %d is not a root of unity", s.q)
}
