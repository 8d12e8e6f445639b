package checker

// PrimeStep proves that N is prime, given that Q is, by the theorem of Goldwasser and Kilian. The curve is
// y^2 = x^3 + Ax + b modulo N, with the b that puts Point on it.
//
// If Point has order Q modulo each prime p of N, then Q <= (sqrt(p) + 1)^2 by Hasse's bound. So if
// Q > (N^(1/4) + 1)^2, no p is as small as sqrt(N).
type PrimeStep struct {
	N     Int    `json:"n"`
	Q     Int    `json:"q"`
	A     Int    `json:"a"`
	Point [2]Int `json:"point"`
}

// prime requires that p is prime. One above 2^64 must have had its step.
func (c *checker) prime(p Int) {
	if p.sign() > 0 && p.Big().IsUint64() && !c.proved[p.key()] {
		c.spend(500 * overhead)
		c.proved[p.key()] = p.Big().ProbablyPrime(0) // which is never wrong below 2^64
	}
	c.require(c.proved[p.key()], "%v is not proved to be prime", p)
}

// primes requires that a list has primes in increasing order.
func (c *checker) primes(list []Int, limit int) {
	c.atMost(limit, len(list), "primes")
	for i, p := range list {
		c.prime(p)
		c.require(i == 0 || list[i-1].less(p), "the primes are not in increasing order at %v", p)
	}
}

func (c *checker) provePrime(w PrimeStep) {
	c.uses("the primality test of Goldwasser and Kilian")
	n := w.N
	c.atMost(MaxPrimeBits, n.Big().BitLen(), "bits in a prime")
	c.require(one.less(n), "%v is not prime", n)
	c.prime(w.Q)
	c.require(n.sqrt().sqrt().add(two).pow(2).less(w.Q), "the order %v is too small to prove %v prime", w.Q, n)
	a, x0, y0 := w.A.mod(n), w.Point[0].mod(n), w.Point[1].mod(n)
	b := sum(y0.pow(2), term(-1, x0, x0, x0), term(-1, a, x0))
	disc := term(4, a, a, a).add(term(27, b, b))
	c.require(disc.times(6).gcd(n).equal(one), "the curve modulo %v is singular", n)

	// Double and add, up to Q - 1. Each denominator is a unit, so the same formulas hold modulo every prime of N.
	x, y := x0, y0
	addAlong := func(rise, run, otherX Int) {
		slope := rise.mul(c.inverse(run, n)).mod(n)
		next := slope.pow(2).sub(x).sub(otherX).mod(n)
		x, y = next, slope.mul(x.sub(next)).sub(y).mod(n)
	}
	multiple := w.Q.sub(one).Big()
	for i := multiple.BitLen() - 2; i >= 0; i-- {
		addAlong(term(3, x, x).add(a), y.times(2), x)
		if multiple.Bit(i) == 1 {
			addAlong(y.sub(y0), x.sub(x0), x0)
		}
	}
	c.require(x.equal(x0) && n.divides(y.add(y0)), "the point modulo %v does not have order %v", n, w.Q)
	c.proved[n.key()] = true
}

// primesUpTo is the sieve of Eratosthenes.
func primesUpTo(bound int) (primes []int) {
	composite := make([]bool, bound+1)
	for p := 2; p <= bound; p++ {
		if !composite[p] {
			primes = append(primes, p)
			for multiple := 2 * p; multiple <= bound; multiple += p {
				composite[multiple] = true
			}
		}
	}
	return primes
}
