package pari_test

// A "yes" from libpari is checked where it is used. A "no", or a list that is said to be whole, cannot be. These are
// the calls whose "no" reaches a user, and the seeded tests that hold them against brute force or an identity.
//
//	isprime, BPSW_psp, nextprime, precprime, primes_interval, Z_factor   TestPrimes
//	sqrtnint, Z_isanypower                                               TestPowers
//	FpX_roots, Fq_sqrtn, Zp_sqrt, polrootspadic                          TestRootsModuloPrimePowers
//	realroots                                                            TestRealRoots
//	nfroots, nffactor, factor                                            TestPlantedFactors
//	idealprimedec, galoisconj, bnfisprincipal                            TestPrimeIdealsAndAutomorphisms
//	matkerint                                                            TestRelations
//	elltors, ellorder, ellisdivisible                                    TestTorsion, TestDivision
//	ellgroup                                                             TestFiniteGroups
//	ellcard, ellap, ellordinate                                          in curve/finite
//	thue, Zn_quad_roots                                                  in integral
//	qfsolve                                                              conic_test.go
//	bnfinit, bnfunits, bnfisunit, ideallog                               in numbers: qform, normeq and local
//
// Four more are wrong too often to be used at all: ispower, ellisomat, ellsaturation and qfbsolve.

import (
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/finite"
	"desc/internal/curve/fixture"
	"desc/internal/pari"
)

func same(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func TestPrimes(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, bits := range []int{2, 10, 19, 32, 63, 64, 80} {
		from := arith.Sub(arith.Pow(arith.Int(2), bits), arith.Int(random.IntN(min(200, 1<<min(bits, 10)))))
		var primes []*big.Int
		for i := range 400 {
			n := arith.Add(from, arith.Int(i))
			prime := n.ProbablyPrime(4)
			if prime {
				primes = append(primes, n)
			}
			if fixture.Must(pari.IsPrime(ctx, n)) != prime || fixture.Must(pari.IsProbablePrime(ctx, n)) != prime {
				t.Errorf("the primality of %v is wrong", n)
			}
			if i%20 == 0 {
				factors, _, err := pari.Factor(ctx, n)
				if err != nil || slices.ContainsFunc(factors, func(p pari.Power) bool { return !p.Base.ProbablyPrime(4) }) {
					t.Errorf("%v has the factors %v, %v", n, factors, err)
				}
			}
		}
		to := arith.Add(from, arith.Int(399))
		ends := []*big.Int{fixture.Must(pari.NextPrime(ctx, from)), fixture.Must(pari.PreviousPrime(ctx, to))}
		if !same(fixture.Must(pari.Primes(ctx, from, to)), primes) || !same(ends, []*big.Int{primes[0], primes[len(primes)-1]}) {
			t.Errorf("the primes from %v to %v are wrong", from, to)
		}
	}
}

func TestPowers(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	check := func(root *big.Int, k int) {
		n := arith.Pow(root, k)
		if got := fixture.Must(pari.Root(ctx, new(big.Rat).SetInt(n), k)); got == nil || got.Num().Cmp(root) != 0 {
			t.Errorf("a power %d of %d bits is denied", k, n.BitLen())
		}
		if fixture.Must(pari.Root(ctx, new(big.Rat).SetInt(arith.Add(n, arith.Int(2))), k)) != nil {
			t.Errorf("2 more than a power %d of %d bits is called one", k, n.BitLen())
		}
		if _, exponent, err := pari.PrimePowerOf(ctx, n); err != nil || exponent%k != 0 {
			t.Errorf("a power %d of %d bits has the exponent %d, %v", k, n.BitLen(), exponent, err)
		}
	}
	check(arith.Pow(arith.Int(22548), 7516), 3)
	for range seeded.Trials(300) {
		check(arith.Add(arith.Int(6), arith.Below(random, arith.Pow(arith.Int(2), 1<<random.IntN(10)))), 2+random.IntN(12))
	}
}

// planted returns a polynomial over Z with the given roots and no other in Q_p or, for p < 0, in R. The other two
// lie close to the first.
func planted(roots []int, p, closeness int) nf.Poly {
	near := nf.Ints(-roots[0], 1)
	f := near.Mul(near).Sub(nf.Poly{nf.Int(p).Pow(2*closeness + 1)})
	for _, r := range roots {
		f = f.Mul(nf.Ints(-r, 1))
	}
	return f
}

func TestRootsModuloPrimePowers(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	for range seeded.Trials(300) {
		p := []int{2, 3, 5, 7, 13}[random.IntN(5)]
		prime, roots := arith.Int(p), []int{random.IntN(20)}
		for range random.IntN(4) {
			roots = append(roots, roots[len(roots)-1]+int(arith.Pow(prime, random.IntN(9)).Int64())*(1+random.IntN(9)))
		}
		f := planted(roots, p, random.IntN(6))
		if got := fixture.Must(pari.PadicRoots(ctx, f.Vector(), prime, 30)); len(got) != len(roots) {
			t.Errorf("%s has %d roots in Q_%d, not %d", f.Format("x"), len(got), p, len(roots))
		}
		residues := seq.Map(roots, func(r int) int { return r % p })
		slices.Sort(residues)
		if got := fixture.Must(pari.RootsMod(ctx, f.Vector().Num, prime)); len(got) != len(slices.Compact(residues)) {
			t.Errorf("%s has the roots %v modulo %d", f.Format("x"), got, p)
		}
		u, square, cube := 1+random.IntN(p-1)+p*random.IntN(99), false, false
		for x := range p * p * p {
			square, cube = square || (x*x-u)%(p*p*p) == 0, cube || (x*x*x-u)%p == 0
		}
		if (fixture.Must(pari.PadicSqrt(ctx, arith.Int(u), prime, 9)) != nil) != square ||
			(fixture.Must(pari.UnitRoot(ctx, []*big.Int{arith.Int(u)}, 3, nil, prime, 1)) != nil) != cube {
			t.Errorf("the roots of %d at %d are wrong", u, p)
		}
	}
}

func TestRealRoots(t *testing.T) {
	random := arith.NewRandom(4)
	for range seeded.Trials(100) {
		roots := []int{random.IntN(1 << random.IntN(60))}
		for range random.IntN(5) {
			roots = append(roots, roots[len(roots)-1]+1+random.IntN(1<<random.IntN(40)))
		}
		f := planted(roots, -2, -random.IntN(200))
		if got := fixture.Must(f.RealRoots(t.Context(), 32)); len(got) != len(roots) {
			t.Errorf("%s has %d real roots, not %d", f.Format("x"), len(got), len(roots))
		}
	}
}

func TestPlantedFactors(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(5)
	for _, k := range append(fixture.AwkwardFields(), nf.Q) {
		for round := range 12 {
			element := func() nf.Elem { return fixture.RandomElement(random, k, 1<<(round*4)) }
			roots := seq.Map(make([]int, 1+random.IntN(4)), func(int) nf.Elem { return element().Over(1 + random.IntN(30)) })
			f := nf.Poly{nf.Int(1), element(), element()}
			for _, r := range roots {
				f = f.Mul(nf.Poly{r.Neg(), nf.Int(1)})
			}
			found, factors := fixture.Must(k.Roots(ctx, f)), fixture.Must(k.Factor(ctx, f))
			for _, r := range roots {
				isFactor := func(g nf.Factor) bool { return g.Poly.Equal(nf.Poly{r.Neg(), nf.Int(1)}) }
				if !slices.ContainsFunc(found, r.Equal) || !slices.ContainsFunc(factors, isFactor) {
					t.Errorf("the root %s of %s over %s is lost", r, f.Format("x"), k)
				}
			}
		}
		for range 8 / (k.Dim() * k.Dim()) { // in several variables libpari is slow over the larger fields
			form := func(degree int) poly.Poly {
				coeffs := seq.Map(poly.Monomials(3, degree), func([]int) nf.Elem { return fixture.RandomElement(random, k, 1) })
				coeffs[0] = nf.Int(2)
				return poly.Form([]string{"x", "y", "z"}, degree, coeffs)
			}
			f, count := form(1).Mul(form(1)).Mul(form(2)), 0
			_, powers, err := poly.Factor(ctx, f, k)
			for _, p := range powers {
				count += p.Exponent
			}
			if err != nil || count < 3 {
				t.Errorf("%s over %s has %d factors, %v", f, k, count, err)
			}
		}
	}
}

func TestPrimeIdealsAndAutomorphisms(t *testing.T) {
	ctx := t.Context()
	for _, k := range fixture.AwkwardFields() {
		o := fixture.Must(k.MaximalOrder(ctx, new(arith.Primes)))
		if got, want := len(fixture.Must(o.Pari.Automorphisms(ctx))), len(fixture.Must(k.Roots(ctx, k.Modulus()))); got != want {
			t.Errorf("%s has %d automorphisms, not %d", k.Described(), got, want)
		}
		group, random := fixture.Must(o.ClassGroup(ctx)), arith.NewRandom(6)
		for range seeded.Trials(20) {
			x := fixture.RandomElement(random, k, 9).Add(nf.Int(10))
			below := fixture.Must(new(arith.Primes).Support(ctx, x.AbsoluteNorm().Num()))
			var ideal nf.Ideal
			degrees := 0
			for _, w := range fixture.Must(o.PrimesAbove(ctx, below...)) {
				ideal, degrees = append(ideal, nf.PrimePower{Prime: w, Exponent: fixture.Must(w.Valuation(ctx, x))}), degrees+w.E*w.F
			}
			if degrees != len(below)*k.Dim() || !ideal.Norm().Square().Equal(x.AbsoluteNorm().Square()) {
				t.Errorf("a prime of %s in %s is lost", x, k.Described())
			}
			if _, principal, err := group.Generator(ctx, ideal); !principal {
				t.Errorf("the ideal of %s in %s is not called principal: %v", x, k.Described(), err)
			}
		}
	}
}

// The relations between two numbers are the multiples of one with coprime entries.
func TestRelations(t *testing.T) {
	random := arith.NewRandom(7)
	for range seeded.Trials(100) {
		a, b, c := arith.Int(1+random.IntN(999)), arith.Int(1+random.IntN(999)), arith.Int(1+random.IntN(1<<40))
		rows := pari.Matrix{{arith.Mul(a, c), a}, {arith.Mul(b, c), b}, {arith.Int(1), arith.Int(0)}}
		got := fixture.Must(pari.Relations(t.Context(), rows))
		if len(got) != 1 || got[0][0].CmpAbs(arith.Quo(b, arith.GCD(a, b))) != 0 {
			t.Errorf("the relations between %v are %v", rows, got)
		}
	}
}

func inPari(t *testing.T, e *ec.Curve) (pari.FieldCurve, *nf.Order) {
	o := fixture.Must(e.Integers(t.Context()))
	return pari.FieldCurve{Field: o.Pari, A: [5]pari.Vector(seq.Map(e.Ainvs(), o.Vector))}, o
}

// killedBy counts the points with nP = O, by the roots of the division polynomial.
func killedBy(t *testing.T, e *ec.Curve, n int) int {
	ctx, k, count := t.Context(), e.Field(), 1
	curve, o := inPari(t, e)
	for _, x := range fixture.Must(k.Roots(ctx, seq.Map(fixture.Must(curve.DivisionPolynomial(ctx, n)), o.Elem))) {
		count += len(fixture.Must(k.Roots(ctx, nf.Poly{e.Cubic().Eval(x).Neg(), nf.Int(0), nf.Int(1)})))
	}
	return count
}

// On Tate's normal form y^2 + (1 - c)xy - by = x^3 - bx^2, Kubert's b and c give (0, 0) the orders 4, 5, 6, 7 and 9.
func TestTorsion(t *testing.T) {
	ctx, random, zero := t.Context(), arith.NewRandom(8), nf.Int(0)
	kubert := [][2]nf.Poly{
		4: {nf.Ints(0, 1), nil}, 5: {nf.Ints(0, 1), nf.Ints(0, 1)}, 6: {nf.Ints(0, 1, 1), nf.Ints(0, 1)},
		7: {nf.Ints(0, 0, -1, 1), nf.Ints(0, -1, 1)}, 9: {nf.Ints(0, 0, -1, 2, -2, 1), nf.Ints(0, 0, -1, 1)},
	}
	for _, k := range append(fixture.AwkwardFields(), nf.Q) {
		for _, order := range []int{4, 5, 6, 7, 9} {
			s := fixture.RandomElement(random, k, 2)
			b, c := kubert[order][0].Eval(s), kubert[order][1].Eval(s)
			e, err := ec.Over(k, [5]nf.Elem{nf.Int(1).Sub(c), b.Neg(), b.Neg(), zero, zero})
			if err != nil {
				continue
			}
			disguised := fixture.RandomModel(random, e).To
			points := fixture.Must(disguised.Torsion(ctx)).Points
			for _, n := range []int{3, 4, 5} {
				found := slices.DeleteFunc(slices.Clone(points), func(p ec.Point) bool { return !disguised.Mul(n, p).IsZero() })
				if len(points)%order != 0 || k != nf.Q && len(found) != killedBy(t, e, n) {
					t.Errorf("%s has %d points of finite order, and %d killed by %d", e, len(points), len(found), n)
				}
			}
			if k == nf.Q {
				continue
			}
			curve, o := inPari(t, e)
			if got := fixture.Must(curve.Order(ctx, pari.FieldPoint{o.Vector(zero), o.Vector(zero)})); got != order {
				t.Errorf("(0, 0) on %s has order %d, not %d", e, got, order)
			}
		}
	}
}

func TestDivision(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(9)
	for _, k := range append(fixture.AwkwardFields(), nf.Q, nf.Q, nf.Q) {
		for _, n := range []int{2, 3, 5} {
			e, p := fixture.CurveWithPoint(random, k, 3)
			if fixture.Must(e.Order(ctx, p)) != 0 {
				continue
			}
			multiple := e.Mul(n, p)
			if k == nf.Q {
				if fixture.Must(e.Pari().Divide(ctx, ec.PariPoint(multiple), n)) == nil {
					t.Errorf("%d times %s on %s is not called divisible", n, p, e)
				}
			} else if _, ok, err := e.Divide(ctx, multiple, n); !ok {
				t.Errorf("%d times %s on %s is not called divisible: %v", n, p, e, err)
			}
		}
	}
}

// The first invariant of the group is the greatest order of a point.
func TestFiniteGroups(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(10)
	for _, q := range []int{4, 7, 9, 13, 16, 25, 37, 49} {
		k := fixture.Must(ff.New(ctx, arith.Int(q), "t"))
		for range 8 {
			e, err := finite.New(k, seq.Map(make([]int, 5), func(int) ff.Elem { return k.Int(random.IntN(q)) }))
			if err != nil {
				continue
			}
			points, exponent := fixture.Must(e.Points(ctx)), 1
			for _, p := range points {
				order := 1
				for multiple := p; multiple.Affine; multiple = e.Add(multiple, p) {
					order++
				}
				exponent = max(exponent, order)
			}
			want := slices.DeleteFunc([]int{exponent, len(points) / exponent}, func(n int) bool { return n == 1 })
			if got := fixture.Must(e.Group(ctx)).Invariants; !same(got, seq.Map(want, arith.Int)) {
				t.Errorf("the group of %s is %v, not %v", e, got, want)
			}
		}
	}
}
