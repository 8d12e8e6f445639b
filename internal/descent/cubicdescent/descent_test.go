package cubicdescent

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/parallel"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

func signed(random *rand.Rand, digits int) nf.Elem {
	n := arith.Pow(arith.Int(10), digits)
	return nf.Big(arith.Below(random, arith.Add(n, n))).Sub(nf.Big(n))
}

// mixedCurve returns a curve without a point of order 2, in one of several shapes. Its field has about so many digits.
func mixedCurve(t testing.TB, random *rand.Rand, digits int) *ec.Curve {
	for {
		n := func(d int) nf.Elem { return signed(random, max(1, d)) }
		smooth := func(count int) nf.Elem {
			product := nf.Int(1)
			for range count {
				product = product.Times([]int{-1, 2, 2, 3, 3, 5, 7, 11, 13, 101, 1009}[random.IntN(11)])
			}
			return product
		}
		zero, one, bit := nf.Int(0), nf.Int(1), nf.Int(random.IntN(2))
		var a [5]nf.Elem
		switch d, s := digits, smooth(random.IntN(6)); random.IntN(9) {
		case 0:
			a = [5]nf.Elem{bit, n(0), nf.Int(random.IntN(2)), n(d / 3), n(d / 2)}
		case 1: // a twist, with additive primes
			s = s.Times(1 + random.IntN(1<<random.IntN(40)))
			a = [5]nf.Elem{zero, n(1).Mul(s), zero, n(d / 3).Mul(s.Square()), n(d / 2).Mul(s.Pow(3))}
		case 2: // skew forms
			a = [5]nf.Elem{zero, zero, bit, zero, n(d / 2).Mul(s)}
		case 3:
			a = [5]nf.Elem{zero, zero, zero, n(d / 3), n(1)}
		case 4: // deep multiplicative primes
			a = [5]nf.Elem{bit, n(d / 5), zero, s.Mul(smooth(2)), s.Square().Mul(n(1))}
		case 5: // a point of order 3, with quiet primes
			a = [5]nf.Elem{n(d / 5), zero, n(d / 5).Mul(s), zero, zero}
		case 6: // a large multiplicative prime of even valuation
			p := nf.Int(1 + random.IntN(1<<random.IntN(d+4)))
			a = [5]nf.Elem{zero, n(1), zero, p.Mul(n(1)), p.Square().Mul(n(1))}
		case 7: // close roots
			m := n(d / 6)
			a = [5]nf.Elem{zero, m.Square().Times(-2), zero, m.Times(4), nf.Int(-2).Sub(bit)}
		default: // high powers of small primes everywhere
			a = [5]nf.Elem{zero, smooth(3), zero, smooth(5).Mul(n(1)), smooth(7).Mul(one.Add(bit))}
		}
		e, err := ec.New(a)
		if err != nil {
			continue
		}
		if k := Must(Of(t.Context(), e)); k != nil && k.Digits() <= digits+8 {
			return e
		}
	}
}

// gpDimensions asks gp for the number of everywhere locally soluble quartics in a basis.
func gpDimensions(t *testing.T, curves []*ec.Curve) []string {
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("gp is not installed")
	}
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f", "-s", "500M")
	gp.Stdin = strings.NewReader(strings.Join(seq.Map(curves, func(e *ec.Curve) string {
		return fmt.Sprintf("print(iferr(#ell2cover(ellinit(%s)), e, -1))", e.Coefficients())
	}), "\n"))
	answers := strings.Fields(string(Must(gp.Output())))
	if len(answers) != len(curves) {
		t.Fatalf("gp answered for %d curves of %d", len(answers), len(curves))
	}
	return answers
}

func TestDimensionAgreesWithGP(t *testing.T) {
	random := arith.NewRandom(1)
	var curves []*ec.Curve
	for i := range seeded.Trials(200) {
		curves = append(curves, mixedCurve(t, random, 2+i%9))
	}
	for i, want := range gpDimensions(t, curves) {
		g, err := Must(Of(t.Context(), curves[i])).Group(t.Context())
		if err == nil && g.Digits() <= 11 {
			err = g.Certify(t.Context())
		}
		if err != nil || !g.Exact() || fmt.Sprint(g.Upper) != want && want != "-1" {
			t.Fatalf("%s: %v, against %s", curves[i].Coefficients(), fmt.Sprint(err, g.Bound), want)
		}
	}
}

// The parity of the dimension is given by the root number (Monsky).
func TestDimensionHasTheParityOfTheRootNumber(t *testing.T) {
	random := arith.NewRandom(2)
	for i := range seeded.Trials(120) {
		e := mixedCurve(t, random, 10+i%24)
		g, err := Must(Of(t.Context(), e)).Group(t.Context())
		if err != nil {
			t.Fatalf("%s: %v", e.Coefficients(), err)
		}
		Must(e.BadPrimes(t.Context()))
		if sign := Must(e.Pari().RootNumber(t.Context(), nil)); !g.Exact() || sign != 1-g.Upper%2*2 {
			t.Fatalf("%s: the dimension is in %v, and the root number is %d", e.Coefficients(), g.Bound, sign)
		}
	}
}

func largeBound(t *testing.T, k *Field, opts Options, workers int) (Bound, *campaign) {
	ctx := parallel.With(t.Context(), workers)
	c := Must(k.newCampaign(ctx, opts, plan{base: 12, large: 16, cofactor: 27, area: 8}))
	bound := Must(c.finish(ctx))
	if err := c.file.close(); err != nil {
		t.Fatal(err)
	}
	return bound, c
}

func TestLargePrimesGiveTheSameDimensionOnAnyNumberOfCores(t *testing.T) {
	random := arith.NewRandom(3)
	for range seeded.Trials(5) {
		e := mixedCurve(t, random, 34)
		k := Must(Of(t.Context(), e))
		bound, one := largeBound(t, k, Options{}, 1)
		_, three := largeBound(t, k, Options{}, 3)
		if want := Must(k.Group(t.Context())).Bound; bound != want || !slices.Equal(one.pairs, three.pairs) {
			t.Errorf("%s: %v, against %v, from %d and %d rows", e.Coefficients(), bound, want, len(one.pairs), len(three.pairs))
		}
	}
}

// withHidden returns a curve whose discriminant has the square of p, in a multiplicative or an additive fibre.
func withHidden(t *testing.T, random *rand.Rand, p nf.Elem, kind int) (whole, hidden *Field) {
	for {
		exponents := [][3]int{{0, 1, 2}, {1, 2, 3}, {1, 1, 2}, {1, 1, 1}, {0, 2, 3}}[kind%5]
		a := [5]nf.Elem{nf.Int(0), 2: nf.Int(0)}
		for i, at := range []int{1, 3, 4} {
			a[at] = signed(random, 1).Mul(p.Pow(exponents[i]))
		}
		e, err := ec.New(a)
		if err != nil {
			continue
		}
		if whole = Must(Of(t.Context(), e)); whole == nil || !slices.ContainsFunc(whole.cubic.Primes, p.Numerator().Equal) {
			continue
		}
		c := whole.cubic
		c.Primes, c.Partial = slices.DeleteFunc(slices.Clone(c.Primes), p.Numerator().Equal), true
		return whole, New(c)
	}
}

func TestAHiddenPrimeCostsOneAtMost(t *testing.T) {
	random, loose := arith.NewRandom(4), 0
	for i := range seeded.Trials(20) {
		p := nf.Big(Must(arith.PrimeFrom(t.Context(), big.NewInt(int64(30000+random.IntN(30000))))))
		whole, hidden := withHidden(t, random, p, i)
		dim, bound := Must(whole.Group(t.Context())).Upper, Must(hidden.Group(t.Context())).Bound
		if i%3 == 0 {
			bound, _ = largeBound(t, hidden, Options{}, 1)
		}
		if bound.Lower > dim || bound.Upper < dim || bound.Upper > dim+1 {
			t.Errorf("%v without %s: %v, but the dimension is %d", whole.cubic, p, bound, dim)
		}
		if !bound.Exact() {
			loose++
		}
	}
	if loose == 0 {
		t.Error("no hidden prime made any difference")
	}
}

func TestRelationsAreKeptMergedAndChecked(t *testing.T) {
	ctx, dir := t.Context(), t.TempDir()
	// A curve of rank 15, number 812 on the ICARM leaderboard.
	k := Must(Of(ctx, Curve(t, "[1,-1,0,-438546442624,120392125493108044]")))
	path, want := filepath.Join(dir, "rows"), Bound{15, 15}
	bound, first := largeBound(t, k, Options{File: path}, 2)
	text := string(Must(os.ReadFile(path)))
	for _, length := range []int{len(text), len(text) / 2, 7, 0} {
		Must(0, os.WriteFile(path, []byte(text[:length]), 0o666))
		again, c := largeBound(t, k, Options{File: path}, 1)
		if bound != want || again != want || length == len(text) && c.rowsAtStart != len(first.pairs) {
			t.Errorf("%v, and %v after %d bytes with %d rows of %d", bound, again, length, c.rowsAtStart, len(first.pairs))
		}
	}
	var shards []string
	for i := range 2 {
		shards = append(shards, filepath.Join(dir, fmt.Sprint(i)))
		Must(k.Collect(ctx, Options{File: shards[i]}, i+1, 2))
	}
	merged := filepath.Join(dir, "merged")
	Must(Merge(ctx, merged, shards))
	if bound, c := largeBound(t, k, Options{File: merged}, 1); bound != want || c.rowsAtStart == 0 {
		t.Errorf("the shards give %v from %d rows", bound, c.rowsAtStart)
	}
	head, _, _ := strings.Cut(text, "\n")
	for forged, cause := range map[string]string{
		head + "\n" + `{"rows":[[100003,7,101]]}` + "\n":       "line 2: the primes",
		head + "\n" + `{"rows":[[100003,7,10201]]}` + "\n":     "10201 is not a prime",
		head + "\n" + `{"rows":[[0,0]]}` + "\n":                "not (0, 0)",
		strings.Replace(text, `b6":["`, `b6":["1`, 1):          "another curve",
		strings.Replace(text, `"version":1`, `"version":2`, 1): "later version",
		"my notes": "not a file of relations",
	} {
		Must(0, os.WriteFile(path, []byte(forged), 0o666))
		_, err := k.Collect(ctx, Options{File: path}, 1, 1)
		if err == nil || !strings.Contains(err.Error(), cause) || string(Must(os.ReadFile(path))) != forged {
			t.Errorf("expected %q and an unchanged file, not %v", cause, err)
		}
	}
}

// A file made while a prime was unknown serves after it has become known, and the form has changed.
func TestRelationsOutliveAChangeOfForm(t *testing.T) {
	whole, hidden := withHidden(t, arith.NewRandom(5), nf.Int(50021), 0)
	path := filepath.Join(t.TempDir(), "rows")
	largeBound(t, hidden, Options{File: path}, 1)
	bound, c := largeBound(t, whole, Options{File: path}, 1)
	if want := Must(whole.Group(t.Context())).Bound; bound != want || c.rowsAtStart == 0 || whole.Disc.Equal(hidden.Disc) {
		t.Errorf("%v from %d rows, against %v", bound, c.rowsAtStart, want)
	}
}

// A reduced form of discriminant D and skew s has F[0] s^(3/2) near D^(1/4).
func TestFormsAreReduced(t *testing.T) {
	random := arith.NewRandom(6)
	for i := range seeded.Trials(200) {
		k := Must(Of(t.Context(), mixedCurve(t, random, 4+i%30)))
		for range 3 {
			k.shift(signed(random, 30).Numerator())
			k.swap()
		}
		k.reduce()
		a, b := zz.Of(random.IntN(99)), zz.Of(random.IntN(99))
		f := Form{F: [4]zz.Int{zz.Of(4), k.cubic.B2, k.cubic.B4.Times(2), k.cubic.B6}}
		size := logAbs(k.F[0]) + 1.5*logAbs(zz.Of(int(k.skew())))
		if !f.at(k.x(a, b), k.z(a, b)).Equal(k.K.Mul(k.at(a, b))) || size > k.logDisc/4+1 {
			t.Errorf("%v has the discriminant %s", k.Form, k.Disc)
		}
	}
}
