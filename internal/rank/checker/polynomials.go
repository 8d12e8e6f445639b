package checker

// A binary form is the list of its coefficients on x^n, x^(n-1) z, ..., z^n. With z = 1 it is a polynomial in x.

// evaluate returns the value of a binary form.
func (c *checker) evaluate(form []Int, x, z Int) (value Int) {
	c.spendProducts(len(form)*len(form), form, []Int{x, z})
	for i, coefficient := range form {
		value = value.mul(x).add(coefficient.mul(z.pow(i)))
	}
	return value
}

// A poly is a polynomial in x, y and z over the integers: a coefficient for each triple of exponents.
type poly map[[3]int]Int

var varX, varY, varZ = poly{{1, 0, 0}: one}, poly{{0, 1, 0}: one}, poly{{0, 0, 1}: one}

func constant(n Int) poly { return poly{{}: n} }

// monomials lists those of a degree in the order x^2, xy, xz, y^2, yz, z^2.
func monomials(degree int) (list [][3]int) {
	for i := degree; i >= 0; i-- {
		for j := degree - i; j >= 0; j-- {
			list = append(list, [3]int{i, j, degree - i - j})
		}
	}
	return list
}

// ternary returns the form of a degree that has the given coefficients.
func (c *checker) ternary(degree int, coefficients []Int) poly {
	f, basis := poly{}, monomials(degree)
	c.require(len(coefficients) == len(basis), "a form of degree %d needs %d coefficients", degree, len(basis))
	for i, m := range basis {
		f[m] = coefficients[i]
	}
	return f
}

// substitute puts polynomials for the two variables of a binary form.
func substitute(form []Int, x, z poly) poly {
	value, power := poly{}, constant(one)
	for i, coefficient := range form {
		if i > 0 {
			power = power.mul(z)
		}
		value = value.mul(x).add(power.scale(coefficient))
	}
	return value
}

func (f poly) add(g poly) poly {
	h := poly{}
	for _, summand := range []poly{f, g} {
		for m, coefficient := range summand {
			h[m] = h[m].add(coefficient)
		}
	}
	return h
}

func (f poly) mul(g poly) poly {
	h := poly{}
	for m, a := range f {
		for n, b := range g {
			product := [3]int{m[0] + n[0], m[1] + n[1], m[2] + n[2]}
			h[product] = h[product].add(a.mul(b))
		}
	}
	return h
}

func (f poly) scale(n Int) poly { return f.mul(constant(n)) }
func (f poly) sub(g poly) poly  { return f.add(g.scale(integer(-1))) }

func (f poly) isZero() bool {
	for _, coefficient := range f {
		if !coefficient.isZero() {
			return false
		}
	}
	return true
}

// derivative differentiates by variable 0, 1 or 2.
func (f poly) derivative(variable int) poly {
	h := poly{}
	for m, coefficient := range f {
		if e := m[variable]; e > 0 {
			m[variable]--
			h[m] = coefficient.times(e)
		}
	}
	return h
}

// at returns the value of f at a point.
func (c *checker) at(f poly, point [3]Int) (value Int) {
	for m, coefficient := range f {
		c.spendProducts(12, point[:], []Int{coefficient})
		value = value.add(term(1, coefficient, point[0].pow(m[0]), point[1].pow(m[1]), point[2].pow(m[2])))
	}
	return value
}

// A ring is Z[t] with the rule t^n = r[0] + r[1] t + ... + r[n-1] t^(n-1). An element is a list of n coefficients,
// with the constant term first.
type ring []Int

// multiply returns a product in a ring.
func (c *checker) multiply(r ring, a, b []Int) []Int {
	n := len(r)
	c.spendProducts(4*n*n, r, a, b)
	product := make([]Int, 2*n-1)
	for i := range n {
		for j := range n {
			product[i+j] = product[i+j].add(a[i].mul(b[j]))
		}
	}
	for i := 2*n - 2; i >= n; i-- {
		for j := range n {
			product[i-n+j] = product[i-n+j].add(product[i].mul(r[j]))
		}
	}
	return product[:n]
}

// raise returns a^e in a ring modulo p, for e > 0.
func (c *checker) raise(r ring, a []Int, e, p Int) []Int {
	reduce := func(list []Int) (residues []Int) {
		for _, x := range list {
			residues = append(residues, x.mod(p))
		}
		return residues
	}
	r, a = reduce(r), reduce(a)
	result := a
	for i := e.Big().BitLen() - 2; i >= 0; i-- {
		result = reduce(c.multiply(r, result, result))
		if e.Big().Bit(i) == 1 {
			result = reduce(c.multiply(r, result, a))
		}
	}
	return result
}
