package nf

import (
	"testing"

	"desc/internal/algebra/arith"
)

// The count of forms and libpari's relations are independent methods.
func TestImaginaryClassGroupsAreProvedByForms(t *testing.T) {
	random := arith.NewRandom(5)
	for trial := range 150 {
		n := 5 + trial
		if trial > 100 {
			n = 5 + random.IntN(1<<random.IntN(27))
		}
		o, err := Extend(Q, Ints(n, 0, 1), "t").MaximalOrder(t.Context(), new(arith.Primes))
		if err != nil {
			t.Fatal(err)
		}
		g, err := o.ClassGroup(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if proved, err := g.provedByForms(t.Context()); err != nil || proved != (o.Disc().Int64() < -4) {
			t.Fatalf("the class group %v of discriminant %s: proved is %v (%v)", g.Invariants, o.Disc(), proved, err)
		}
	}
}
