package poly

import (
	"context"
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

func TestGuardRefusesLargeResults(t *testing.T) {
	x, one := Var("x"), Const(nf.Int(1))
	plane, high := Sum(x, Var("y"), Var("z")), x.Pow(MaxDegree)
	for name, work := range map[string]func(*Guard){
		"terms":        func(u *Guard) { u.Pow(plane, 100_000) },
		"work":         func(u *Guard) { u.Pow(plane, 1000) },
		"degree":       func(u *Guard) { u.Mul(high, x) },
		"coefficients": func(u *Guard) { u.Pow(x.Add(one), 100_000) },
		"substitution": func(u *Guard) { u.Substitute(x.Pow(5000), []string{"x"}, []Poly{plane}) },
		"division":     func(u *Guard) { u.Remainder(high, x.Sub(Const(nf.Int(3).Pow(2000)))) },
	} {
		u := NewGuard(t.Context())
		if work(u); !fault.Is(u.Err(), fault.Limit) {
			t.Errorf("%s: %v", name, u.Err())
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	u := NewGuard(ctx)
	if u.Pow(plane, 3); !fault.Is(u.Err(), fault.Interrupt) {
		t.Errorf("cancelled: %v", u.Err())
	}
}
