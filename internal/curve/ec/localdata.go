package ec

import (
	"context"
	"fmt"
	"math/big"
)

// CountBits is the size of the largest field over which points are counted. Beyond it, the time soon reaches minutes.
const CountBits = 128

// LocalData describes a curve at a prime.
type LocalData struct {
	Kodaira             string
	Conductor, Tamagawa int      // the first is an exponent
	Trace               *big.Int // a_p
}

// LocalData runs Tate's algorithm on a curve over Q at the prime p, and counts the points there.
func (e *Curve) LocalData(ctx context.Context, p *big.Int) (LocalData, error) {
	trace, err := e.Trace(ctx, p)
	if err != nil {
		return LocalData{}, err
	}
	r, err := e.bare().Reductions(ctx, []*big.Int{p})
	if err != nil {
		return LocalData{}, err
	}
	return LocalData{kodairaSymbol(r[0].Kodaira), r[0].Conductor, r[0].Tamagawa, trace}, nil
}

// kodairaSymbol decodes libpari's number for a fibre.
func kodairaSymbol(code int) string {
	star := ""
	if code < 0 {
		code, star = -code, "*"
	}
	if code > 4 {
		return fmt.Sprintf("I%d%s", code-4, star)
	}
	return []string{"I0", "II", "III", "IV"}[code-1] + star
}
