package checker

import "math/big"

// Int is an integer that does not change, so that formulas can be written as expressions. The zero value is 0.
type Int struct{ value *big.Int }

// Rat is a fraction in lowest terms. The zero value is 0.
type Rat struct{ value *big.Rat }

// IntOf returns n as an Int.
func IntOf(n *big.Int) Int { return Int{n} }

// RatOf returns q as a Rat.
func RatOf(q *big.Rat) Rat { return Rat{q} }

// Big returns the value, which the caller must not change.
func (x Int) Big() *big.Int {
	if x.value == nil {
		return new(big.Int)
	}
	return x.value
}

// Big returns the value, which the caller must not change.
func (q Rat) Big() *big.Rat {
	if q.value == nil {
		return new(big.Rat)
	}
	return q.value
}

// parts returns the numerator and the positive denominator.
func (q Rat) parts() (x, z Int) { return Int{q.Big().Num()}, Int{q.Big().Denom()} }

func integer(n int) Int { return Int{big.NewInt(int64(n))} }

var zero, one, two, three = integer(0), integer(1), integer(2), integer(3)

func (x Int) add(y Int) Int   { return Int{new(big.Int).Add(x.Big(), y.Big())} }
func (x Int) sub(y Int) Int   { return Int{new(big.Int).Sub(x.Big(), y.Big())} }
func (x Int) mul(y Int) Int   { return Int{new(big.Int).Mul(x.Big(), y.Big())} }
func (x Int) times(n int) Int { return x.mul(integer(n)) }
func (x Int) pow(n int) Int   { return Int{new(big.Int).Exp(x.Big(), big.NewInt(int64(n)), nil)} }
func (x Int) abs() Int        { return Int{new(big.Int).Abs(x.Big())} }
func (x Int) sqrt() Int       { return Int{new(big.Int).Sqrt(x.Big())} } // rounded down
func (x Int) gcd(y Int) Int   { return Int{new(big.Int).GCD(nil, nil, x.Big(), y.Big())} }

// div and mod are Euclid's: the remainder is not negative.
func (x Int) div(y Int) Int     { return Int{new(big.Int).Div(x.Big(), y.Big())} }
func (x Int) mod(y Int) Int     { return Int{new(big.Int).Mod(x.Big(), y.Big())} }
func (x Int) residue(n int) int { return int(x.mod(integer(n)).Big().Int64()) }

func (x Int) sign() int          { return x.Big().Sign() }
func (x Int) isZero() bool       { return x.sign() == 0 }
func (x Int) equal(y Int) bool   { return x.Big().Cmp(y.Big()) == 0 }
func (x Int) less(y Int) bool    { return x.Big().Cmp(y.Big()) < 0 }
func (x Int) divides(y Int) bool { return y.mod(x).isZero() }

// key names x in a map.
func (x Int) key() string { return x.Big().Text(16) }

// term returns n times the product of the factors.
func term(n int, factors ...Int) Int {
	product := integer(n)
	for _, x := range factors {
		product = product.mul(x)
	}
	return product
}

func sum(terms ...Int) (total Int) {
	for _, x := range terms {
		total = total.add(x)
	}
	return total
}

// content returns the greatest common divisor.
func content(list []Int) (g Int) {
	for _, x := range list {
		g = g.gcd(x)
	}
	return g
}

// inverse returns 1/x modulo n > 1.
func (c *checker) inverse(x, n Int) Int {
	c.spend(20 * n.words() * (overhead + x.words()))
	y := new(big.Int).ModInverse(x.mod(n).Big(), n.Big())
	c.require(y != nil, "%v has no inverse modulo %v", x, n)
	return Int{y}
}

// power returns x^e modulo n, for e >= 0.
func (c *checker) power(x, e, n Int) Int {
	c.spend(x.words()*n.words() + 64*e.words()*(overhead+4*n.words()*n.words()))
	return Int{new(big.Int).Exp(x.mod(n).Big(), e.Big(), n.Big())}
}

// split writes a nonzero x as p^v times a unit at the prime p.
func (c *checker) split(x, p Int) (v int, unit Int) {
	if x.isZero() {
		c.require(false, "a value at %v is 0", p)
	}
	for {
		c.spend(overhead + 4*x.words()*p.words())
		quotient, remainder := new(big.Int).QuoRem(x.Big(), p.Big(), new(big.Int))
		if remainder.Sign() != 0 {
			return v, x
		}
		v, x = v+1, Int{quotient}
	}
}

// valuations returns the exponents of primes in a nonzero x, and requires that x have no other prime factor.
func (c *checker) valuations(x Int, primes []Int, name string) []int {
	c.require(!x.isZero(), "%s is 0", name)
	exponents := make([]int, len(primes))
	for i, p := range primes {
		exponents[i], x = c.split(x, p)
	}
	c.require(x.abs().equal(one), "%s has the factor %v outside the listed primes", name, x.abs())
	return exponents
}

// support returns the primes of the list that divide a nonzero x, and requires that no other prime does.
func (c *checker) support(x Int, primes []Int, name string) (divisors []Int) {
	for i, v := range c.valuations(x, primes, name) {
		if v > 0 {
			divisors = append(divisors, primes[i])
		}
	}
	return divisors
}
