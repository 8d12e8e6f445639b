// Package cubicrow computes rows of the Cassels-Tate pairing for the 3-isogeny of y^2 + a1 xy + a3 y = x^3,
// without local points and mostly in machine words. It serves sweeps, and may give up.
//
// Let d be a1^3 - 27 a3 without its cubes, and beta^3 = d. For a Selmer class x take xi in Q(beta) of norm x,
// and lift x by B = sigma^2(xi)/sigma(xi), as package lift does. At a prime that divides a3 and not a1 the curve
// is a Tate curve. There the cube root of a1^3 - 27 a3 that is near a1 belongs to a point T of mu_3, where f_T
// takes only cubes. So the local term of <x, y> is the Hilbert symbol of that value of B with y. Once B is divided
// by its content, the good primes have no term. Nor have the other bad primes, if y is a cube at each of them.
package cubicrow

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/word"
	"desc/internal/algebra/wordlattice"
)

const three = fp.Field(3)

// Curve is what the pairing needs of a curve.
type Curve struct {
	Primes   []uint64 // 3 and the bad primes
	Radicand []int    // the exponents of d on them
	Tate     []Place
	Lattice  *wordlattice.Lattice // storage
}

// Place is a prime at which the curve is a Tate curve.
type Place struct {
	Index int    // in Primes
	Root  uint64 // the value of beta there: modulo the prime, or modulo 27 at 3
}

// Row returns the linear form y -> <x, y>, up to a sign that is the same for all x. Both classes are given
// by their exponents on the primes.
//
// With xi = L1/L2, the lift without its content is conj(Z)/Z for Z = L1(zeta beta) L2(zeta^2 beta) G.
// Conjugation inverts a Hilbert symbol with a rational y, so Z can stand for the lift.
func (e *Curve) Row(ctx context.Context, x fp.Vector) (form fp.Vector, ok bool) {
	lines, ok := e.solve(ctx, x)
	if !ok {
		return nil, false
	}
	content, form := e.content(lines), make(fp.Vector, len(e.Primes))
	for _, v := range e.Tate {
		switch q := e.Primes[v.Index]; q % 3 {
		case 0:
			e.addAt3(form, v, lines, content)
		case 1:
			e.addSplit(form, v, lines, content)
		case 2:
			// Z is a unit, and y is a cube up to its valuation. The cubic character of Z is conj(U)/U
			// for U = Z^((q + 1)/3), because conjugation is the q-th power.
			u := lines[0].at(v.Root, q).times(lines[1].at(v.Root, q).conj()).times(content.mod(q)).pow((q + 1) / 3)
			for want := u.conj(); u != want; u = u.timesZeta() {
				form[v.Index] = three.Reduce(form[v.Index] + 1)
			}
		}
	}
	return form, true
}

// addSplit adds the tame symbols at the two primes above q, where zeta is omega and omega^2. Together they are the
// symbol at the first of W = Z(omega)/Z(omega^2).
func (e *Curve) addSplit(form fp.Vector, v Place, lines [2]line, content integer) {
	q, omega := e.Primes[v.Index], uint64(1)
	for g := uint64(2); omega == 1; g++ {
		omega = word.PowMod(g, (q-1)/3, q)
	}
	character := func(u uint64) int {
		switch word.PowMod(u%q, (q-1)/3, q) {
		case 1:
			return 0
		case omega:
			return 1
		}
		return 2
	}
	valuation, unit := 0, 0 // of W, and the character of its unit
	for i, l := range lines {
		z := l.at(v.Root, q)
		values, orders := [2]uint64{z.at(omega), z.conj().at(omega)}, [2]int{}
		for k, value := range values {
			if value == 0 { // the other two conjugates are units, so the norm tells this one
				others := word.MulMod(z.at(1), values[1-k], q)
				orders[k], value = word.Split(l.norm, q, q)
				values[k] = word.MulMod(value, word.MulMod(others, others, q), q)
			}
		}
		sign := 1 - 2*i
		valuation, unit = valuation+sign*(orders[0]-orders[1]), unit+sign*(character(values[0])-character(values[1]))
	}
	g := content.mod(q)
	form[v.Index] = three.Reduce(form[v.Index] + unit + character(g.at(omega)) - character(g.conj().at(omega)))
	for j, p := range e.Primes {
		if valuation%3 != 0 && p != q {
			form[j] = three.Reduce(form[j] - valuation*character(p))
		}
	}
}

// addAt3 adds the wild symbol, which the product formula gives. Write Z as a power of sqrt(-3), times ±zeta^k,
// times a primary number -1 + 3m + 3n zeta. The first pairs trivially with rationals. The second pairs with a
// prime p to -k(p^2 - 1)/3. The third pairs trivially with units, and with 3 to 2n, by cubic reciprocity.
func (e *Curve) addAt3(form fp.Vector, v Place, lines [2]line, content integer) {
	z := residue{1, 0, 9}
	for _, factor := range []residue{lines[0].at(v.Root, 27), lines[1].at(v.Root, 27).conj(), content.mod(27)} {
		if (factor.a+factor.b)%3 == 0 {
			factor = factor.times(residue{1, 2, 27})
			factor.a, factor.b = factor.a/3, factor.b/3
		}
		z = z.times(residue{factor.a % 9, factor.b % 9, 9})
	}
	k := 0
	for ; z.b%3 != 0; k-- {
		z = z.timesZeta()
	}
	n := int(z.b / 3)
	if z.a%3 == 1 {
		n = -n
	}
	for j, p := range e.Primes {
		if p == 3 {
			form[j] = three.Reduce(form[j] + 2*n)
		} else {
			form[j] = three.Reduce(form[j] - k*int((p%9*(p%9)-1)/3))
		}
	}
}

// content returns G, which is a unit at the Tate primes. At a good prime of both norms, the lines vanish at two
// cube roots of d. The lift has a valuation there only if the roots differ, and G takes the primes at which the
// second root is zeta times the first.
func (e *Curve) content(lines [2]line) integer {
	n := arith.GCD(lines[0].norm, lines[1].norm)
	for _, v := range e.Tate {
		for q := e.Primes[v.Index]; word.Mod(n, q) == 0; {
			n.Quo(n, new(big.Int).SetUint64(q))
		}
	}
	return gcd(integer{n, new(big.Int)}, integer{arith.Mul(lines[1].p, lines[0].r), arith.Neg(arith.Mul(lines[0].p, lines[1].r))})
}

// integer is a + b zeta.
type integer struct{ a, b *big.Int }

// leading returns the number divided by 2^shift, where the shift leaves about 60 bits.
func (x integer) leading(scratch *big.Int) (z complex128, shift int) {
	shift = max(0, x.a.BitLen()-60, x.b.BitLen()-60)
	a, b := float64(scratch.Rsh(x.a, uint(shift)).Int64()), float64(scratch.Rsh(x.b, uint(shift)).Int64())
	return complex(a-b/2, b*math.Sqrt(3)/2), shift
}

// gcd is Euclid's algorithm, with quotients from machine floats. It overwrites its arguments.
func gcd(x, y integer) integer {
	var u, v, term big.Int
	for y.a.Sign() != 0 || y.b.Sign() != 0 {
		top, topShift := x.leading(&term)
		bottom, bottomShift := y.leading(&term)
		// A quotient that is too long for a word is taken off 50 bits at a time.
		quotient := top / bottom
		_, size := math.Frexp(math.Abs(real(quotient)) + math.Abs(imag(quotient)))
		rest := max(0, size+topShift-bottomShift-50)
		quotient *= complex(math.Ldexp(1, topShift-bottomShift-rest), 0)
		b := math.Round(2 * imag(quotient) / math.Sqrt(3))
		u.Lsh(u.SetInt64(int64(math.Round(real(quotient)+b/2))), uint(rest))
		v.Lsh(v.SetInt64(int64(b)), uint(rest))
		// (u + v zeta)(a + b zeta) = ua - vb + (ub + va - vb) zeta
		x.a.Sub(x.a, term.Mul(&u, y.a))
		x.b.Sub(x.b, term.Mul(&u, y.b))
		x.b.Sub(x.b, term.Mul(&v, y.a))
		x.a.Add(x.a, term.Mul(&v, y.b))
		x.b.Add(x.b, &term)
		if rest == 0 {
			x, y = y, x
		}
	}
	return x
}

func (x integer) mod(m uint64) residue { return residue{word.Mod(x.a, m), word.Mod(x.b, m), m} }

// at returns p - r zeta beta modulo m.
func (l line) at(beta, m uint64) residue {
	return residue{word.Mod(l.p, m), (m - word.MulMod(word.Mod(l.r, m), beta, m)) % m, m}
}

// residue is a + b zeta modulo m, which is below 2^62.
type residue struct{ a, b, m uint64 }

func (x residue) times(y residue) residue {
	m, bb := x.m, x.m-word.MulMod(x.b, y.b, x.m)
	return residue{(word.MulMod(x.a, y.a, m) + bb) % m, (word.MulMod(x.a, y.b, m) + word.MulMod(x.b, y.a, m) + bb) % m, m}
}

func (x residue) timesZeta() residue { return residue{(x.m - x.b) % x.m, (x.a + x.m - x.b) % x.m, x.m} }

func (x residue) conj() residue { return residue{(x.a + x.m - x.b) % x.m, (x.m - x.b) % x.m, x.m} }

func (x residue) pow(n uint64) residue {
	result := residue{1, 0, x.m}
	for ; n > 0; n, x = n>>1, x.times(x) {
		if n&1 == 1 {
			result = result.times(x)
		}
	}
	return result
}

// at puts a number in place of zeta.
func (x residue) at(zeta uint64) uint64 { return (x.a + word.MulMod(x.b, zeta, x.m)) % x.m }
