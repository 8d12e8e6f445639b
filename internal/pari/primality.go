package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// PrimeStep proves N prime if Q is: the point (X, Y) has order Q on a curve y^2 = x^3 + Ax + b modulo N.
type PrimeStep struct{ N, Q, A, X, Y *big.Int }

// PrimeSteps returns a chain of steps from a prime down to one below 2^64, by the method of Atkin and Morain.
func PrimeSteps(ctx context.Context, prime *big.Int) ([]PrimeStep, error) {
	if prime.IsUint64() {
		return nil, nil
	}
	return run(ctx, func(s *session) []PrimeStep {
		chain := s.call(C.primecert, s.integer(prime), long(0))
		s.verify(chain.typ() == C.t_VEC, "primecert")
		return seq.Map(chain.items(), func(step gen) PrimeStep {
			n, trace, cofactor, a := step.at(1), step.at(2), step.at(3), step.at(4)
			order := s.call(C.gsub, s.call(C.gadd, n, s.small(1)), trace)
			point := s.toIntegers(s.call(C.FpE_mul, step.at(5), cofactor, s.call(C.modii, a, n), n))
			q := s.toInteger(s.call(C.diviiexact, order, cofactor))
			return PrimeStep{s.toInteger(n), q, s.toInteger(a), point[0], point[1]}
		})
	})
}
