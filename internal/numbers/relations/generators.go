// Package relations is what the sieves for S-units share: how large a factor base must be to generate the class
// group, and the linear algebra on the relations between its ideals.
package relations

import (
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// Generators tests the criterion of Belabas, Diaz y Diaz and Friedman, which libpari's class groups rest on too.
// Under GRH the prime ideals of norm below T generate the class group if the sum, over their powers P^m of norm
// below T, of log N(P) (1 - log N(P^m)/log T)/sqrt N(P^m) is large enough.
type Generators struct {
	logDisc, degree, realPlaces float64
	norms                       []float64
}

// NewGenerators starts the test for a maximal order.
func NewGenerators(order *nf.Order) *Generators {
	return &Generators{logDisc: arith.LogAbs(order.Disc()), degree: float64(order.Pari.Degree), realPlaces: float64(order.Pari.Real)}
}

// Add takes note of prime ideals, by their norms.
func (g *Generators) Add(norms ...float64) { g.norms = append(g.norms, norms...) }

// Suffice reports whether the ideals of norm below the bound pass the test. They must all have been added.
func (g *Generators) Suffice(bound int) bool {
	const euler, catalan = 0.5772156649015329, 0.915965594177219
	logT, n, r1, sum := math.Log(float64(bound)), g.degree, g.realPlaces, 0.0
	for _, norm := range g.norms {
		for power := norm; power < float64(bound); power *= norm {
			sum += math.Log(norm) * (1 - math.Log(power)/logT) / math.Sqrt(power)
		}
	}
	const margin = 1e-6 // for rounding
	return 2*sum > g.logDisc-n*(euler+math.Log(8*math.Pi))-r1*math.Pi/2+(n*math.Pi*math.Pi/2+4*catalan*r1)/logT+margin
}
