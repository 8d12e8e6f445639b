package cubicdescent

import (
	"context"
	"math"

	"desc/internal/algebra/word"
)

// CertifyBelow proves without GRH that the dimension is below a limit, which must be above the upper bound. With some
// slack between the two, that takes far fewer ideals than Certify does.
//
// If the dimension reached the limit, m = limit - Upper independent classes would vanish on the protected columns.
// Their square roots would give an unramified extension of degree 2^m, in which the infinite places and every ideal
// that has been descended split. A field with so many small primes must have a larger discriminant.
func (g *Group) CertifyBelow(ctx context.Context, limit int) error {
	const leastSlack = 2 // with less, classBound comes first
	if limit-g.Upper < leastSlack || g.Partial || len(g.seen) == 0 {
		return g.Certify(ctx)
	}
	tower := splitTower{degree: math.Exp2(float64(limit - g.Upper)), realPlaces: float64(2 + g.Disc.Sign())}
	var buffer [3]Ideal
	for p := range word.Primes(2, uint64(min(g.classBound(), maxLarge))) {
		for _, q := range g.AppendIdeals(buffer[:0], p) {
			if p >= g.bound && !g.isSpecial(p) {
				if _, ok := g.Descend(q); !ok || ctx.Err() != nil {
					return g.Certify(ctx)
				}
			}
			tower.add(float64(p))
		}
		const margin = 1e-6 // for rounding
		if tower.leastLogDisc() > g.logDisc+margin {
			return nil
		}
	}
	return g.Certify(ctx)
}

// splitTower bounds the discriminant of a cubic field that has an unramified extension of a given degree, in which
// some of its places split. It is the method of Odlyzko and Poitou.
//
// Put F(x) = max(0, 1 - x/L)/cosh(x/2) into Weil's explicit formula for the extension. The transform of F has a real
// part that is not negative in the whole critical strip, so the zeros can be left out wherever they lie. Divided by
// the degree n of the extension, what is left says of the cubic field that
//
//	log |disc| >= 3 (euler + log 4 pi - pi^2/4L) + r1 (1 - 2 log 2/L) - 2L/n + 4 sum w (1 - log N^k/L),
//
// where the sum is over the powers of the ideals that split, N is the norm, and w = log N/(N^k + 1).
type splitTower struct {
	degree, realPlaces float64
	weights, moments   float64 // the sums of w and of w log N^k
}

func (t *splitTower) add(norm float64) {
	const largestPower = 1000 // any terms may be left out
	log := math.Log(norm)
	for k, power := 1.0, norm; k == 1 || power < largestPower; k, power = k+1, power*norm {
		weight := log / (power + 1)
		t.weights, t.moments = t.weights+weight, t.moments+weight*k*log
	}
}

// leastLogDisc returns the bound for the best L.
func (t *splitTower) leastLogDisc() float64 {
	const euler = 0.5772156649015329
	overL := 3*math.Pi*math.Pi/4 + 2*math.Ln2*t.realPlaces + 4*t.moments
	return 3*(euler+math.Log(4*math.Pi)) + t.realPlaces + 4*t.weights - 2*math.Sqrt(2*overL/t.degree)
}
