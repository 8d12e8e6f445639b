package cubic

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
)

// Equivalence returns a change over Q that takes c to d, and whether there is one. It has Det > 0 if
// any has, that is, if c and d are the same 3-covering and not just inverse to each other.
//
// An equivalence takes a chosen flex of c over Q_p to a flex of d. It is fixed by that flex and by what it
// does to the differential, which the invariants give up to sign. So there are at most 18 candidates over
// Q_p, and a bound on the height decides which are rational. Nothing is factored.
func (c *Cubic) Equivalence(ctx context.Context, d *Cubic) (Change, bool, error) {
	f, fromC, errC := c.primitive()
	g, fromD, errD := d.primitive()
	if err := cmp.Or(errC, errD); err != nil {
		return Change{}, false, err
	}
	iso, ok, err := d.Jacobian().IsomorphismTo(ctx, c.Jacobian())
	if err != nil || !ok {
		return Change{}, false, err
	}
	det := iso.U.Times(iso.U.Sign()).Mul(fromD).Div(fromC)
	bad := nf.Product(c.Disc(), fromC.Pow(12), d.Disc(), fromD.Pow(12)).Num()
	for p := range arith.SmallPrimes {
		if p < leastFlexPrime || arith.Residue(bad, p) == 0 {
			continue
		}
		candidates, ok, err := f.linearIsomorphisms(ctx, g, det, p)
		if err != nil {
			return Change{}, false, err
		}
		for _, m := range candidates {
			if form := c.substitute(m); !form.IsZero() && form.Monic().Equal(d.Form.Monic()) {
				return Change{d.Form.Coeffs()[0].Div(form.Coeffs()[0]), m}, true, nil
			}
		}
		if ok {
			break
		}
	}
	return Change{}, false, nil
}

// leastFlexPrime is the smallest prime at which flexes are matched. Listing the plane modulo p takes p^2
// steps, and a prime must be passed over when a pivot vanishes by chance, which happens about once in p.
const leastFlexPrime = 100

// heightBits bounds the entries of a primitive integer matrix M with f(Mv) = s g(v). Write |f| for the
// largest coefficient, and take Euclidean lengths at the real place.
//
// At each place, let k(f) be the ratio of the greatest to the least length of the gradient of f at a unit
// vector. As f is smooth, the 18 products of a derivative with a quadratic monomial span the 15 quartic
// monomials. Let D be a minor of size 15 that is not 0. By Cramer's rule, D times any quartic monomial is a
// sum of 15 such products with minors of size 14, which are at most (4.5|f|)^14 by Hadamard's bound.
// So k(f) <= 1/|D|_p at a prime. At the real place some x_i^4 is at least 1/9 and the gradient is at most
// 18|f|, so k(f) <= 18|f| * 9 * 15 (4.5|f|)^14/|D|. The product over all places is below 2^42 |f|^15.
//
// Let a and c be the greatest and the least factor by which M stretches a vector. The gradient of the
// equation is M^T grad f(Mv) = s grad g(v). Its left side is at least c a^2 times the least gradient of f at
// the vector that is stretched most, and at most a c^2 times the greatest at the one stretched least. So
// a/c <= k(f) k(g), and a^3 <= |det M| (k(f) k(g))^2. In the product over all places det M drops out, and
// a is 1 at each prime. Hence the entries of M are below 2^56 (|f||g|)^10.
func heightBits(f, g integerForm) int { return 10*(zmat.Bits(f)+zmat.Bits(g)) + 56 }

// linearIsomorphisms returns matrices among which is every rational one that takes the curve g to the
// curve f and scales the differential by det, and then every one for -det. It reports false if the good
// prime p does not serve.
func (f integerForm) linearIsomorphisms(ctx context.Context, g integerForm, det nf.Elem, p int) (found []matrix.Matrix, ok bool, err error) {
	flexes := f.flexesMod(p)
	if len(flexes) == 0 {
		return nil, false, context.Cause(ctx)
	}
	bits, q := heightBits(f, g), zmat.Of(p)
	modulus := q.Pow((2*bits+2)/(q.BitLen()-1) + 1)
	residue := func(a nf.Elem) nf.Elem { return nf.Big(arith.RatMod(a.Rat(), modulus.Big())) }
	expand := func(f integerForm, scale nf.Elem, flex triple) []matrix.Vector {
		form := poly.Form(Vars, 3, zmat.Elems(f)).Scale(scale).Map(residue)
		return branch(form, zmat.Elems(f.liftFlex(flex, q, modulus)), residue)
	}
	targets := seq.Map(g.flexesMod(p), func(flex triple) []matrix.Vector { return expand(g, nf.Int(1), flex) })
	for _, scale := range []nf.Elem{det, det.Neg()} {
		source := expand(f, scale, flexes[0])
		for _, target := range targets {
			kernel, divisor := zmat.Kernel(parallel(source, target), 9, modulus)
			if divisor != nil || ctx.Err() != nil {
				return nil, false, context.Cause(ctx)
			}
			if kernel.Dim() != 1 {
				return nil, false, fault.New(fault.Internal, "the cubics %v and %v are not equivalent over Q_%d", f, g, p)
			}
			if entries := smallMultiple(kernel.Basis[0], modulus, bits); entries != nil {
				found = append(found, square(model.Normalise(zmat.Elems(entries))))
			}
		}
	}
	return found, true, nil
}

// parallel returns the linear equations, on the entries of a matrix M, that make the integer series v and
// Mw parallel.
func parallel(v, w []matrix.Vector) (equations zmat.Matrix) {
	for _, term := range products(v, w).Rows() {
		for i := range 3 {
			j, row := (i+1)%3, make(zmat.Vector, 9)
			for k := range 3 {
				row[3*j+k], row[3*i+k] = zmat.Big(term[3*i+k].Num()), zmat.Big(term[3*j+k].Num()).Neg()
			}
			equations = append(equations, row)
		}
	}
	return equations
}

// smallMultiple returns the multiple of v modulo m whose entries have at most the given number of bits, or
// nil. Some entry of v is 1, and m has more than twice as many bits.
func smallMultiple(v zmat.Vector, m zmat.Int, bits int) zmat.Vector {
	scale := zmat.Of(1)
	for _, a := range v {
		// Euclid's algorithm finds the denominator t of the fraction r/t that is a times scale.
		r, previous, t, before := arith.Mod(a.Mul(scale).Big(), m.Big()), new(big.Int).Set(m.Big()), arith.Int(1), new(big.Int)
		for quotient := new(big.Int); r.BitLen() > bits; r, previous, t, before = previous, r, before, t {
			quotient.QuoRem(previous, r, previous)
			before.Sub(before, quotient.Mul(quotient, t))
		}
		if scale = scale.Mul(zmat.Big(t)); scale.BitLen() > bits {
			return nil
		}
	}
	half := m.Shift(-1)
	return seq.Map(zmat.Scale(v, scale), func(a zmat.Int) zmat.Int { return a.Add(half).Mod(m).Sub(half) })
}

// flexesMod returns the flexes over F_p.
func (f integerForm) flexesMod(p int) (flexes []triple) {
	form, hessian := f.mod(p), f.hessian().mod(p)
	for v := range planeOver(int64(p)) {
		if form.at(v)%int64(p) == 0 && hessian.at(v)%int64(p) == 0 {
			flexes = append(flexes, v)
		}
	}
	return flexes
}

// liftFlex lifts a flex modulo a good prime p > 3 to one modulo a power of p, by Newton's method for the
// cubic and its Hessian. A coordinate that is 1 stays so.
func (f integerForm) liftFlex(flex triple, p, modulus zmat.Int) zmat.Vector {
	h, v, axis := f.hessian(), flex.integers(), identity()[slices.Index(flex[:], 1)]
	for m := p; m.Cmp(modulus) < 0; {
		if m = m.Mul(m); m.Cmp(modulus) > 0 {
			m = modulus
		}
		df, dh := zmat.Mod(f.gradient(v), m), zmat.Mod(h.gradient(v), m)
		step := zmat.Combine(zmat.Mod(zmat.Vector{f.at(v), h.at(v)}, m), zmat.Matrix{zmat.Cross(dh, axis), zmat.Cross(axis, df)})
		inverse, _ := determinant(zmat.Matrix{df, dh, axis}).InverseMod(m)
		v = zmat.Mod(zmat.Sub(v, zmat.Scale(step, inverse)), m)
	}
	return v
}
