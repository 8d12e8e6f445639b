package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"unsafe"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// LValue returns a derivative of L(E, s) at z, with an absolute error of about 2^-bits.
func (e Curve) LValue(ctx context.Context, z Complex, derivative, bits int) (Complex, error) {
	return run(ctx, func(s *session) Complex {
		return s.toComplex(s.call(C.lfun0, s.curve(e, bits), s.complex(z), long(derivative), long(bits)), bits)
	})
}

// Coefficient returns a_n for n >= 1. The model must be integral.
func (e Curve) Coefficient(ctx context.Context, n *big.Int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int { return s.toInteger(s.call(C.akell, s.curve(e, curveBits), s.integer(n))) })
}

// Coefficients returns a_1, ..., a_n. The model must be integral.
func (e Curve) Coefficients(ctx context.Context, n int) ([]int, error) {
	return run(ctx, func(s *session) []int {
		return seq.Map(s.call(C.ellanQ_zv, s.curve(e, curveBits), long(n)).words()[1:], func(a uint) int { return int(a) })
	})
}

// Label returns the label of a curve whose conductor is within Cremona's tables.
func (e Curve) Label(ctx context.Context) (string, error) {
	label, err := run(ctx, func(s *session) string {
		text := s.call(C.ellidentify, s.curve(e, curveBits)).at(1).at(1)
		return C.GoString((*C.char)(unsafe.Pointer(&text.words()[1])))
	})
	if hasCode(err, C.e_FILE) {
		return "", fault.New(fault.IO, "the label of a curve needs Cremona's tables (Debian: pari-elldata)")
	}
	return label, err
}
