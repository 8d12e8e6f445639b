package ec

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// tablesEnd is the conductor at which Cremona's tables end.
const tablesEnd = 500_000

// Label returns the label of the curve in Cremona's tables, or "" if it lies beyond them.
func (e *Curve) Label(ctx context.Context) (string, error) {
	if e.Field() != nf.Q || !hasSmallPrimes(e.J().Den()) {
		return "", nil
	}
	m, err := e.Minimal(ctx)
	if err != nil || !hasSmallPrimes(m.To.Disc.Num()) {
		return "", err
	}
	conductor, err := e.Conductor(ctx)
	if err != nil || conductor.Cmp(arith.Int(tablesEnd)) >= 0 {
		return "", err
	}
	return m.To.Pari().Label(ctx)
}

// hasSmallPrimes reports whether each prime of n could divide a conductor of the tables. It spares factoring n.
func hasSmallPrimes(n *big.Int) bool {
	for p := 2; p < tablesEnd && n.BitLen() > 1; p += 1 + p%2 {
		if arith.Residue(n, p) == 0 {
			_, n = arith.Remove(n, arith.Int(p))
		}
	}
	return n.BitLen() == 1
}
