package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"unsafe"
)

// real copies x to a real number of the given number of bits.
func (s *session) real(x *big.Float, bits int) gen {
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	q, _ := mantissa.Rat(nil)
	return s.call(C.gmul2n, s.call(C.gtofp, s.rational(q), precision(bits)), long(exponent))
}

func transcendental(ctx context.Context, function unsafe.Pointer, x *big.Float) (*big.Float, error) {
	bits := int(x.Prec())
	return run(ctx, func(s *session) *big.Float {
		return s.toFloat(s.call(function, s.real(x, bits), precision(bits)), bits)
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
