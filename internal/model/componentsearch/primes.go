package componentsearch

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// A prime is a bad prime with more than one rational component.
type prime struct {
	p           *big.Int
	discs       []disc    // by rising modulus
	longestStep float64   // the logarithm of the largest D that this prime and the later ones can give
	outlooks    []float64 // see outlook
	digit       *digit    // nil unless the guide speaks of this prime
}

// A disc is the x that agree with S modulo p^m. They belong to the components m and -m.
type disc struct {
	m       int
	modulus *big.Int
	log     float64
	share   float64 // of the components; with a guide, of those that have the same residue
	residue uint64  // with a guide of degree l, the size of the residue of m modulo l that is nearest 0
}

// multiplicative is the amount by which libpari's Kodaira code for I_n exceeds n.
const multiplicative = 4

// IsPolygon reports whether the components are a cycle of n rational lines, for some n >= 3.
func IsPolygon(r ec.Reduction) bool { return r.Tamagawa >= 3 && r.Kodaira == r.Tamagawa+multiplicative }

// primesOf lists the primes that give a choice, the largest first.
func primesOf(reductions []ec.Reduction) (primes []prime) {
	longest := 0.0
	for _, r := range reductions {
		c := r.Tamagawa
		p := prime{p: r.Prime}
		add := func(m, components int) {
			p.discs = append(p.discs, disc{m: m, modulus: arith.Pow(p.p, m), log: float64(m) * arith.LogAbs(p.p), share: float64(components) / float64(c)})
		}
		add(0, 1)
		switch {
		case c == 1:
			continue
		case IsPolygon(r):
			for m := 1; 2*m < c; m++ {
				add(m, 2)
			}
			if c%2 == 0 {
				add(c/2, 1)
			}
		case r.Kodaira > multiplicative: // only the line opposite the identity is rational
			add((r.Kodaira-multiplicative)/2, 1)
		default: // all the other components meet the cusp
			add(1, c-1)
		}
		longest += p.discs[len(p.discs)-1].log
		p.longestStep = longest
		primes = append(primes, p)
	}
	slices.Reverse(primes)
	return primes
}

// outlookStep is the spacing of the excesses in a table of outlooks.
const outlookStep = 0.125

// outlook bounds the promise of the leaves under a node of share 1, given its excess and the primes that are
// left. Without it the search would spend most of its time on branches that end too low.
func outlook(primes []prime, excess float64) float64 {
	switch {
	case excess <= 0:
		return 1
	case len(primes) == 0:
		return math.Exp(-excess)
	}
	table := primes[0].outlooks
	if i := int(excess / outlookStep); i < len(table) {
		return table[i]
	}
	// No step is long enough, so every leaf has more blocks in proportion.
	last := len(table) - 1
	return table[last] * math.Exp(float64(last)*outlookStep-excess)
}

// foresee fills in the tables of outlooks.
func foresee(primes []prime) []prime {
	for i, p := range slices.Backward(primes) {
		primes[i].outlooks = make([]float64, int(p.longestStep/outlookStep)+2)
		for k := range primes[i].outlooks {
			for _, c := range p.discs {
				const margin = 1 + 1e-9 // so that rounding cannot hide a leaf
				primes[i].outlooks[k] = max(primes[i].outlooks[k], margin*c.share*outlook(primes[i+1:], float64(k)*outlookStep-c.log))
			}
		}
	}
	return primes
}

// Gain returns the logarithm of the product of the Tamagawa numbers of a minimal model, or 0 if a search by
// components does not suit it. The steps must be long enough to beat a plain search, and must come near
// the length of the real range.
func Gain(ctx context.Context, e *ec.Curve) (gain float64, err error) {
	const leastStep, mostTerms = 1e4, 1e8
	reductions, err := e.Reductions(ctx)
	primes := primesOf(reductions)
	if len(primes) == 0 || primes[0].longestStep < max(math.Log(leastStep), rangesOf(e)[0].logWidth-math.Log(mostTerms)) {
		return 0, err
	}
	for _, r := range reductions {
		gain += math.Log(float64(r.Tamagawa))
	}
	return gain, nil
}

func (p *prime) divides(d int) bool { return d > 1 && p.p.IsInt64() && int64(d)%p.p.Int64() == 0 }

// nodeOf returns the abscissa at which the curve would be singular if its discriminant were 0. It needs c4 != 0.
func nodeOf(e *ec.Curve) nf.Elem { return e.B6.Times(18).Sub(e.B2.Mul(e.B4)).Div(e.C4) }

// singularAbscissa returns an S that lies in the smallest disc of each prime, and to the right of all the ranges.
func singularAbscissa(ctx context.Context, e *ec.Curve, primes []prime) (*big.Int, error) {
	var residues, moduli []*big.Int
	product := arith.Int(1)
	for _, p := range primes {
		var x nf.Elem
		switch {
		case !e.C4.IsZero() && e.C4.Valuation(p.p) == 0:
			x = nodeOf(e)
		case arith.Equals(p.p, 2):
			x = e.A4 // with a cusp, a1 is even, and the derivative in x is x^2 + a4
		case arith.Equals(p.p, 3):
			x = e.B6.Neg() // the cubic is x^3 + b6
		default:
			x = e.B2.Over(-12)
		}
		modulus := p.discs[len(p.discs)-1].modulus
		residues, moduli = append(residues, arith.RatMod(x.Rat(), modulus)), append(moduli, modulus)
		product = arith.Mul(product, modulus)
	}
	s, err := arith.ChineseRemainder(ctx, residues, moduli)
	if err != nil {
		return nil, err
	}
	laps := arith.Add(arith.Quo(rootBound(e), product), arith.Int(1))
	return arith.Add(s, arith.Mul(laps, product)), nil
}
