package mazurtate

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/qform"
)

// examples have f inert and split, and every kind of component group.
var examples = []struct {
	curve string
	d0, f int
}{
	{"[0,0,1,-1,0]", 21, 23},
	{"[0,0,1,-1,0]", 40, 19},      // K has class number 2
	{"[0,0,1,-3,4]", 229, 13},     // IV and I2; K has class number 3
	{"[0,1,1,-12,2]", 316, 19},    // I7
	{"[0,0,1,6,27]", 13, 29},      // I3*; f splits
	{"[0,0,1,-81,290]", 37, 29},   // IV* and I2
	{"[0,1,1,-197,-208]", 13, 11}, // I14
	{"[0,-1,1,-2,2]", 61, 13},     // I2; f splits
	{"[0,0,1,-678,6795]", 13, 11}, // I2*
	{"[0,1,1,17,69]", 44, 19},     // I0*; f splits
}

func eachExample(t *testing.T, check func(*testing.T, *Data, *rand.Rand)) {
	for i, c := range examples {
		t.Run(c.curve, func(t *testing.T) {
			check(t, fixture.Must(New(t.Context(), fixture.Curve(t, c.curve), arith.Int(c.d0), arith.Int(c.f), Options{})), arith.NewRandom(i))
		})
	}
}

func (d *Data) expand(n []int) (sum ec.Point) {
	for i, p := range d.Basis {
		sum = d.E.Add(sum, d.E.Mul(n[i], p))
	}
	return sum
}

func (d *Data) randomPoint(random *rand.Rand) ec.Point {
	return d.expand(seq.Map(d.Basis, func(ec.Point) int { return random.IntN(7) - 3 }))
}

func (d *Data) inKernel(n []int) bool {
	return !slices.ContainsFunc(lattice(d.Kernel).remainder(slices.Clone(n), 0), func(c int) bool { return c != 0 })
}

// shortest returns a few of the shortest vectors of E_f(K), in rank 2.
func (d *Data) shortest() (found [][]int) {
	for size := 1; len(found) < 2; size++ {
		for a := -size + 1; a <= size; a++ {
			if n := []int{a, size - max(a, -a)}; d.inKernel(n) {
				found = append(found, n)
			}
		}
	}
	return found
}

func TestBilinear(t *testing.T) {
	eachExample(t, func(t *testing.T, d *Data, random *rand.Rand) {
		pair := func(p ec.Point, n []int) qform.Form { return fixture.Must(d.Pair(t.Context(), p, d.Basis, n)) }
		for range 5 {
			p, q := d.randomPoint(random), d.randomPoint(random)
			m, n, sum := make([]int, len(d.Basis)), make([]int, len(d.Basis)), make([]int, len(d.Basis))
			for _, row := range d.Kernel {
				a, b := random.IntN(2001)-1000, random.IntN(2001)-1000
				for j, c := range row {
					m[j], n[j], sum[j] = m[j]+a*c, n[j]+b*c, sum[j]+(a+b)*c
				}
			}
			if d.Wide.Index(pair(d.E.Add(p, q), m)) != d.Wide.Index(pair(p, m).Mul(pair(q, m))) {
				t.Errorf("<P, %v> is not linear at %s and %s", m, p, q)
			}
			if d.Wide.Index(pair(p, sum)) != d.Wide.Index(pair(p, m).Mul(pair(p, n))) {
				t.Errorf("<%s, Q> is not linear at %v and %v", p, m, n)
			}
		}
	})
}

// TestAuxiliaryPoint expands Q and follows Seguin's (2.7), for several P'.
func TestAuxiliaryPoint(t *testing.T) {
	eachExample(t, func(t *testing.T, d *Data, random *rand.Rand) {
		ctx, nontrivial := t.Context(), 0
		vanishes := func(r ec.Point) bool {
			return slices.ContainsFunc(d.reductions, func(c reduction) bool { return !fixture.Must(c.reduce(ctx, r)).Affine })
		}
		for _, n := range d.shortest() {
			q := d.expand(n)
			for _, p := range append(slices.Clone(d.Basis), d.randomPoint(random)) {
				want := d.Wide.Index(fixture.Must(d.Pair(ctx, p, d.Basis, n)))
				nontrivial += min(want, 1)
				if got := d.Wide.Index(fixture.Must(d.Pair(ctx, p, []ec.Point{q}, []int{1}))); got != want {
					t.Errorf("<%s, %v> is class %d, but %d when Q is expanded", p, n, want, got)
				}
				for range 2 {
					a := d.randomPoint(random)
					four := []ec.Point{d.E.Add(p, a), d.E.Add(q, a), a, d.E.Add(d.E.Add(p, a), q)}
					if slices.ContainsFunc(four, vanishes) {
						continue
					}
					c := fixture.Must(each(ctx, four, d.parameter))
					if got := d.Wide.Index(c[0].Mul(c[1]).Mul(c[2].Mul(c[3]).Inverse())); got != want {
						t.Errorf("<%s, %v> is class %d, but %d with P' = %s", p, n, want, got, a)
					}
				}
			}
		}
		if nontrivial == 0 {
			t.Error("every value was trivial")
		}
	})
}

// TestKernel decides membership of E_f(K) from the definition, with libpari's valuations, and does the
// same for the identity components alone.
func TestKernel(t *testing.T) {
	eachExample(t, func(t *testing.T, d *Data, random *rand.Rand) {
		ctx, e, k := t.Context(), d.E, d.Field.Root.Field()
		order := fixture.Must(k.MaximalOrder(ctx, new(arith.Primes)))
		somewhere := func(primes []*big.Int, fails func(valuation func(nf.Elem) int) bool) bool {
			return slices.ContainsFunc(fixture.Must(order.PrimesAbove(ctx, primes...)), func(w nf.Prime) bool {
				return fails(func(x nf.Elem) int {
					if x.IsZero() {
						return 1
					}
					return fixture.Must(w.Valuation(ctx, x.In(k)))
				})
			})
		}
		bad := *d.Pairing
		bad.reductions = nil
		identity := &Data{Kernel: fixture.Must(bad.kernel(ctx, d.Basis))}
		vectors := d.shortest()
		for range 30 {
			vectors = append(vectors, []int{random.IntN(13) - 6, 1 + random.IntN(8)})
		}
		for _, n := range vectors {
			q := d.expand(n)
			singular := somewhere(fixture.Must(e.BadPrimes(ctx)), func(v func(nf.Elem) int) bool {
				return v(e.Ordinate(q)) > 0 && v(e.Cubic().Derivative().Eval(q.X)) > 0
			})
			affine := somewhere([]*big.Int{d.Heegner.F}, func(v func(nf.Elem) int) bool { return v(q.X) >= 0 })
			_, err := d.Pair(ctx, d.Basis[0], d.Basis, n)
			if identity.inKernel(n) == singular || d.inKernel(n) == (singular || affine) || fault.Is(err, fault.Value) != (singular || affine) {
				t.Errorf("%v: singular %t, affine %t, error %v; but the kernels are %v and %v", n, singular, affine, err, identity.Kernel, d.Kernel)
			}
		}
	})
}

// TestCubeIsASymmetricCocycle runs through all degenerate cases, on a reduction with full 2-torsion.
func TestCubeIsASymmetricCocycle(t *testing.T) {
	ctx := t.Context()
	field := fixture.Must(qform.NewOrder(ctx, standardField(arith.Int(12)), arith.Int(12)))
	c := fixture.Must(newReduction(ctx, fixture.Curve(t, "[0,1,0,-6,0]"), fixture.Must(placesAbove(ctx, field, arith.Int(13)))[0]))
	points := []residuePoint{{}}
	for x := range 13 {
		for y := range 13 {
			if (y*y-x*(x-2)*(x+3))%13 == 0 {
				points = append(points, residuePoint{X: scalar{x, 0}, Y: scalar{y, 0}, Affine: true})
			}
		}
	}
	if len(points) != c.size {
		t.Fatalf("%d points, not %d", len(points), c.size)
	}
	for _, p := range points {
		for _, q := range points {
			for _, r := range points {
				value := c.cube(p, q, r)
				if value == (scalar{}) || value != c.cube(q, r, p) || value != c.cube(q, p, r) {
					t.Fatalf("not a symmetric unit at %v, %v, %v", p, q, r)
				}
				for _, s := range points {
					if c.k.Mul(value, c.cube(p, c.Add(q, r), s)) != c.k.Mul(c.cube(p, r, s), c.cube(p, q, c.Add(r, s))) {
						t.Fatalf("not a cocycle at %v, %v, %v, %v", p, q, r, s)
					}
				}
			}
		}
	}
}

// The prime 2^127 - 1 is 7 modulo 8, so it splits in Q(sqrt 2).
func TestTheIdealOfALargePlaceLiesAboveItsPrime(t *testing.T) {
	p := arith.Sub(arith.Pow(arith.Int(2), 127), arith.Int(1))
	field := fixture.Must(qform.NewOrder(t.Context(), standardField(arith.Int(8)), arith.Int(8)))
	places := fixture.Must(placesAbove(t.Context(), field, p))
	if len(places) != 2 {
		t.Fatalf("%d places", len(places))
	}
	for _, v := range places {
		if generator := v.ideal()[1]; fixture.Must(v.valuation(t.Context(), generator)) < 1 {
			t.Errorf("%s is a unit at its own place", generator)
		}
	}
}
