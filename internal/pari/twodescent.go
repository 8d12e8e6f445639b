package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// TwoDescent holds the fields of a curve's points of order 2, as ellrankinit leaves them. libpari
// needs a class group only for a cubic field: in a quadratic one it uses genus theory.
type TwoDescent struct {
	data   object
	primes []*big.Int
	Disc   *big.Int // of the cubic field; nil if the curve has a rational point of order 2
}

// TwoDescent computes the fields, with the class group and units of a cubic one.
func (e Curve) TwoDescent(ctx context.Context) (*TwoDescent, error) {
	return run(ctx, func(s *session) *TwoDescent {
		data := s.call(C.ellrankinit, s.curve(e, curveBits), precision(curveBits))
		d := &TwoDescent{data: s.save(data), primes: e.Primes}
		if bnf := s.cubicField(data); bnf != null {
			d.Disc = s.toInteger(bnf.at(7).at(3))
		}
		return d
	})
}

// cubicField notes the caches inside ellrankinit's data, and returns its bnf if it has one.
func (s *session) cubicField(data gen) gen {
	s.withCache(data.at(1))
	if fields := data.at(3).items(); len(fields) == 1 {
		return s.withCache(fields[0])
	}
	return null
}

func (s *session) twoDescent(d *TwoDescent) (data, bnf gen) {
	s.knowPrimes(d.primes)
	data = s.load(d.data)
	return data, s.cubicField(data)
}

// Certify proves the class group and units of the cubic field without GRH.
func (d *TwoDescent) Certify(ctx context.Context) (bool, error) {
	return run(ctx, func(s *session) bool {
		_, bnf := s.twoDescent(d)
		return bnf == null || s.callLong(C.bnfcertify, bnf) != 0
	})
}

// TwoRank is what ellrank proves. Its own lower bound, which uses parity, is left out.
type TwoRank struct {
	Upper   int     // the bound on the rank
	Pairing int     // the rank of Cassels' pairing on the 2-Selmer group
	Points  []Point // independent, of infinite order
}

// Rank runs the descent and the pairing, and searches the coverings that the known points do not explain.
func (d *TwoDescent) Rank(ctx context.Context, effort int, known []Point) (TwoRank, error) {
	return run(ctx, func(s *session) TwoRank {
		data, _ := s.twoDescent(d)
		help := null
		if len(known) > 0 {
			help = s.points(known)
		}
		r := s.call(C.ellrank, data, long(effort), help, precision(curveBits))
		return TwoRank{s.toSmall(r.at(2)), s.toSmall(r.at(3)), s.toPoints(r.at(4))}
	})
}

// Quartics returns a g for each member of a basis of the 2-Selmer group, whose covering is y^2 = g(x).
func (d *TwoDescent) Quartics(ctx context.Context) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		data, _ := s.twoDescent(d)
		return each(s.call(C.ell2cover, data, precision(curveBits)).items(), func(c gen) Vector { return s.toVector(c.at(1), 5) })
	})
}
