// Package relations is what the sieves for S-units share: how large a factor base must be to generate the class
// group, and the linear algebra on the relations between its ideals.
package relations

import "math"

// Generators tests the criterion of Belabas, Diaz y Diaz and Friedman, which libpari's class groups rest on too.
// Under GRH the prime ideals of norm below T generate the class group if the sum, over their powers P^m of norm
// below T, of log N(P) (1 - log N(P^m)/log T)/sqrt N(P^m) is large enough.
type Generators struct {
	logDisc, degree, realPlaces float64
	waiting                     []power // for each ideal, its least power that is not yet in the sums
	weights, moments            float64 // the sums of log N(P)/sqrt N(P^m), and of that times log N(P^m)
}

type power struct{ value, norm float64 }

// NewGenerators starts the test for a field, given the logarithm of a bound on its discriminant.
func NewGenerators(logDisc float64, degree, realPlaces int) *Generators {
	return &Generators{logDisc: logDisc, degree: float64(degree), realPlaces: float64(realPlaces), waiting: make([]power, 0, 32)}
}

// Add takes note of prime ideals, by their norms.
func (g *Generators) Add(norms ...float64) {
	for _, norm := range norms {
		if norm < maxBound {
			g.waiting = append(g.waiting, power{norm, norm})
		}
	}
}

// maxBound is the largest bound that is tested.
const maxBound = 1 << 26

// Suffice reports whether the ideals of norm below the bound pass the test. They must all have been added, and the
// bound may not fall from one call to the next.
func (g *Generators) Suffice(bound int) bool {
	const euler, catalan = 0.5772156649015329, 0.915965594177219
	waiting := g.waiting[:0]
	for _, q := range g.waiting {
		for ; q.value < float64(bound); q.value *= q.norm {
			logValue := math.Log(q.value)
			weight := logValue / math.Sqrt(q.value)
			if q.value != q.norm {
				weight = math.Log(q.norm) / math.Sqrt(q.value)
			}
			g.weights, g.moments = g.weights+weight, g.moments+weight*logValue
		}
		if q.value < maxBound {
			waiting = append(waiting, q)
		}
	}
	g.waiting = waiting
	logT, n, r1 := math.Log(float64(bound)), g.degree, g.realPlaces
	const margin = 1e-6 // for rounding
	needed := g.logDisc - n*(euler+math.Log(8*math.Pi)) - r1*math.Pi/2 + (n*math.Pi*math.Pi/2+4*catalan*r1)/logT
	return bound <= maxBound && 2*(g.weights-g.moments/logT) > needed+margin
}
