package zmat

import "math/big"

// Wrapped returns x modulo 2^64. Sums and products of such words wrap, and so stay right modulo 2^64.
func (x Int) Wrapped() uint64 {
	if x.large == nil {
		return uint64(x.small)
	}
	return new(big.Int).And(x.large, new(big.Int).SetUint64(1<<64-1)).Uint64()
}
