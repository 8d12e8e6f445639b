package hypothesis

import "testing"

func TestEachHypothesisIsNamedOnce(t *testing.T) {
	var none Set
	if got := Saturation(7).And(GRH).And(none).And(GRH).Clause(); got != " (assuming GRH and saturation at primes above 7)" {
		t.Errorf("got %q", got)
	}
	if both := none.And(none); both != nil || both.Clause() != "" {
		t.Errorf("a proved result assumes %q", both)
	}
}
