package checker

import (
	"math"
	"math/big"
)

// Ramified is a prime of the discriminant of a cubic form. If its square divides that, Root is the multiple root.
type Ramified struct {
	Prime Int    `json:"prime"`
	Root  [2]Int `json:"root,omitzero"`
}

// maximal requires that the ring of a form is the ring of integers of a cubic field.
//
// By the criterion of Davenport and Heilbronn, the ring of a primitive form fails to be maximal at p only if p^2
// divides the value at a multiple root modulo p. Then p^2 divides the discriminant.
func (c *checker) maximal(form cubic, inert Int, ramified []Ramified) {
	disc := form.disc()
	c.require(content(form[:]).equal(one), "the form is not primitive")
	c.prime(inert)
	c.require(c.factorDegrees(form, disc, inert)[0] == 3, "the form has a root modulo %v", inert)
	var primes []Int
	for _, r := range ramified {
		primes = append(primes, r.Prime)
	}
	c.primes(primes, MaxList)
	for i, v := range c.valuations(disc, primes, "the discriminant of the form") {
		if v < 2 {
			continue
		}
		p, x, z := primes[i], ramified[i].Root[0], ramified[i].Root[1]
		maximal := c.isMultipleRoot(form, x, z, p) && !p.mul(p).divides(c.evaluate(form[:], x, z))
		c.require(maximal, "the ring of the form is not shown to be maximal at %v", p)
	}
}

// isMultipleRoot reports whether a form and both its derivatives vanish modulo p.
func (c *checker) isMultipleRoot(form cubic, x, z, p Int) bool {
	byX := c.evaluate([]Int{form[0].times(3), form[1].times(2), form[2]}, x, z)
	byZ := c.evaluate([]Int{form[1], form[2].times(2), form[3].times(3)}, x, z)
	return p.divides(c.evaluate(form[:], x, z)) && p.divides(byX) && p.divides(byZ)
}

// generates requires that the prime ideals above the base generate the class group.
//
// Those above the primes up to the bound do. One of degree 2 or 3 is p over the others above p. One of degree 1 has a
// step: an ideal in the class of the columns, whose other factors lie above the base or above smaller primes. The
// ideal of a column lies above the base, so induction on p ends the proof.
func (c *checker) generates(w *CubicField, form cubic, disc Int) {
	c.atMost(MaxBound, w.Bound, "on the bound")
	c.require(w.Bound > 0, "the bound is not positive")
	inBase, product := map[string]bool{}, one
	for _, p := range w.Base {
		c.spend(product.words() * p.words())
		inBase[p.key()], product = true, product.mul(p)
	}
	reached := map[string]map[string]bool{} // for each p, the roots that have a step
	for _, step := range w.Steps {
		p, x, z := step[0], step[1], step[2]
		value := c.evaluate(form[:], x, z)
		c.require(one.less(p) && x.gcd(z).equal(one) && p.divides(value), "the step %v is at no root", step)
		rest := value.div(p).abs()
		c.spend(4 * product.words() * rest.words())
		for shared := product.gcd(rest); one.less(shared); shared = shared.gcd(rest) {
			c.spendProducts(10, []Int{rest})
			rest = rest.div(shared)
		}
		c.require(rest.less(p), "the step %v does not lead to smaller primes", step)
		if reached[p.key()] == nil {
			reached[p.key()] = map[string]bool{}
		}
		reached[p.key()][c.rootAt(x, z, p)] = true
	}
	var norms []float64
	for _, n := range primesUpTo(w.Bound) {
		p, roots := integer(n), 0
		for _, degree := range c.factorDegrees(form, disc, p) {
			norms = append(norms, math.Pow(float64(n), float64(degree)))
			if degree == 1 {
				roots++
			}
		}
		c.require(inBase[p.key()] || len(reached[p.key()]) == roots, "a root modulo %v has no step", p)
	}

	// Minkowski's bound is below sqrt(|disc|/12), and below sqrt(disc/20) for a real field.
	if square := integer(w.Bound).pow(2); disc.less(square.times(20)) && term(-12, square).less(disc) {
		c.uses("Minkowski's bound for the class group")
		return
	}
	c.grh = true
	c.uses("under GRH, the criterion of Belabas, Diaz y Diaz and Friedman for generators of the class group")
	c.require(generateUnderGRH(norms, w.Bound, disc), "the bound %d is too small, even under GRH", w.Bound)
}

// rootAt names the point (x : z) modulo p, for coprime x and z.
func (c *checker) rootAt(x, z, p Int) string {
	if p.divides(z) {
		return "infinity"
	}
	return x.mul(c.inverse(z, p)).mod(p).key()
}

// generateUnderGRH tests the criterion of Belabas, Diaz y Diaz and Friedman, given the norms of the prime ideals up to
// a bound T. With r real places, the ideals of norm below T generate the class group if
//
//	2 sum log N (1 - log N^m/log T)/sqrt N^m  >  log|disc| - 3(euler + log 8pi) - r pi/2 + (3pi^2/2 + 4r catalan)/log T,
//
// where the sum is over their powers of norm N^m below T. This is the only use of floating point. There are fewer than
// 10^6 terms, all below 2, and each is right to 10^-12. Their sum is below 10^4, so each addition loses at most 10^-12.
// The margin is more than a hundred times the total. Each constant is rounded to the safe side.
func generateUnderGRH(norms []float64, bound int, disc Int) bool {
	const margin = 0.001
	const eulerAndLog, halfPi, halfPiSquared, fourCatalan = 3.8013, 1.5707, 4.9349, 3.6639
	logT, total, r := math.Log(float64(bound)), 0.0, 1.0
	for _, norm := range norms {
		for power := norm; power < float64(bound); power *= norm {
			total += math.Log(norm) * (1 - math.Log(power)/logT) / math.Sqrt(power)
		}
	}
	if disc.sign() > 0 {
		r = 3
	}
	mantissa := new(big.Float)
	exponent := new(big.Float).SetInt(disc.abs().Big()).MantExp(mantissa)
	leading, _ := mantissa.Float64()
	logDisc := math.Log(leading) + float64(exponent)*math.Ln2
	return 2*total > logDisc-3*eulerAndLog-r*halfPi+(3*halfPiSquared+r*fourCatalan)/logT+margin
}
