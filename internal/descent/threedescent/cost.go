package threedescent

import (
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/curve/ec"
)

// Predicted times, in seconds.
const (
	LeastSeconds = 0.1  // for the Selmer group, beside the units of its fields
	CubicSeconds = 0.03 // to make one cubic
)

// PairingSeconds predicts the time for the Selmer group of a curve with a point of order 3, and for its Pairing.
func PairingSeconds(e *ec.Curve) float64 { return 0.4 + 0.02*arith.LogAbs(e.Disc.Num())/math.Ln10 }
