package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"unsafe"

	"desc/internal/base/seq"
)

// real copies x to a real number of the given number of bits.
func (s *session) real(x *big.Float, bits int) gen {
	if x.Sign() == 0 {
		return s.call(C.gtofp, s.small(0), precision(bits))
	}
	exponent := x.MantExp(nil) - int(x.MinPrec())
	mantissa, _ := new(big.Float).SetMantExp(x, -exponent).Int(nil)
	return s.call(C.gmul2n, s.call(C.gtofp, s.integer(mantissa), precision(bits)), long(exponent))
}

func transcendental(ctx context.Context, function unsafe.Pointer, x *big.Float) (*big.Float, error) {
	bits := int(x.Prec())
	return run(ctx, func(s *session) *big.Float {
		return s.toFloat(s.call(function, s.real(x, bits), precision(bits)), bits)
	})
}

// Eigenvalues returns those of a symmetric matrix, in increasing order, by Jacobi's method.
func Eigenvalues(ctx context.Context, rows [][]*big.Float, bits int) ([]*big.Float, error) {
	return run(ctx, func(s *session) []*big.Float {
		m := s.container(C.t_MAT, seq.Map(rows, func(row []*big.Float) gen {
			return s.col(seq.Map(row, func(x *big.Float) gen { return s.real(x, bits) })...)
		}))
		return seq.Map(s.call(C.jacobi, m, precision(bits)).at(1).items(), func(x gen) *big.Float { return s.toFloat(x, bits) })
	})
}

// Log returns the natural logarithm of a positive x, to the precision of x.
func Log(ctx context.Context, x *big.Float) (*big.Float, error) {
	return transcendental(ctx, C.glog, x)
}

// Exp returns e^x, to the precision of x.
func Exp(ctx context.Context, x *big.Float) (*big.Float, error) {
	return transcendental(ctx, C.gexp, x)
}

// Pi returns pi to the given number of bits.
func Pi(ctx context.Context, bits int) (*big.Float, error) {
	return run(ctx, func(s *session) *big.Float { return s.toFloat(s.call(C.mppi, precision(bits)), bits) })
}
