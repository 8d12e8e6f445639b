package idealsieve

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// The fields are generic, skew, pure, with subfields, and with cube roots of unity. Many have p in their class number.
func awkwardFields() []nf.Poly {
	random := arith.NewRandom(1)
	n := func(size int) int { return size/2 + random.IntN(size) }
	var fields []nf.Poly
	for range 2 {
		a, b := n(300), n(30)
		fields = append(fields,
			nf.Ints(n(1e4), -n(1e4), n(100), 1, 1), nf.Ints(1, n(1e4), 0, 0, 1), nf.Ints(-n(1e5), 0, 0, 0, 1), nf.Ints(n(1e4), 0, -n(1e3), 0, 1),
			nf.Ints(n(50), -n(50), n(20), 3, 0, 1), nf.Ints(b*b+b*7+49, 0, 0, 2*b+7, 0, 0, 1), nf.Ints(-a, 0, n(10), 0, -n(10), 0, 1),
			nf.Ints(-3, 0, n(20), 0, -6, 0, 0, 0, 1))
	}
	return fields
}

// libpari's S-units are the second opinion: for the S that the sieve returns, both must be bases of one group.
func TestUnitsAreThoseOfTheClassGroup(t *testing.T) {
	ctx, enlarged := t.Context(), 0
	sets := [][]*big.Int{nil, {arith.Int(3), arith.Int(2)}, {arith.Int(7), arith.Int(1009), arith.Int(1e15 + 37)}}
	for i, f := range awkwardFields() {
		order := must(must(nf.New(nf.Q, f, "r")).MaximalOrder(ctx, new(arith.Primes)))
		group := must(order.ClassGroup(ctx))
		for _, p := range []fp.Field{2, 3} {
			primes := sets[(i+int(p))%len(sets)]
			ours, err := Units(ctx, order, primes, p)
			if err != nil {
				t.Fatalf("%v modulo %d with S = %v: %v", f, p, primes, err)
			}
			if len(ours.Primes) > len(primes) {
				enlarged++
			}
			theirs := must(group.CompactUnits(ctx, ours.Primes, int(p)))
			if ours.Dim != theirs.Dim || len(ours.Primes) != len(theirs.Primes) {
				t.Fatalf("%v modulo %d: %d classes for %v, not %d for %v", f, p, ours.Dim, ours.Primes, theirs.Dim, theirs.Primes)
			}
			units, basis := must(ours.Products(ctx, fp.Identity(ours.Dim))), must(theirs.Products(ctx, fp.Identity(ours.Dim)))
			coordinates := must(order.Coordinates(ctx, basis, units, int(p)))
			if p.Rank(coordinates) != ours.Dim {
				t.Errorf("%v modulo %d: the classes are dependent", f, p)
			}
			if last := ours.Dim - 1; !must(order.IsPower(ctx, nf.PowerProduct(basis, coordinates[last]).Div(units[last]), int(p))) {
				t.Errorf("%v modulo %d: %v is no S-unit", f, p, units[last])
			}
		}
	}
	if enlarged == 0 {
		t.Error("no field needed a larger S")
	}
}
