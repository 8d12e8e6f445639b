package normeq

import (
	"math/big"
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

// The field has one real place, where c is tiny and negative; libpari 2.15's nfeltsign calls it positive.
// And -c is a sum of two squares.
func TestSignsAtARealPlaceAreExact(t *testing.T) {
	k := nf.Extend(nf.Q, nf.Ints(-2992, 1240, 5, 1), "t")
	c := k.FromCoeffs(seq.Map([]string{
		"1316729173405932760915446743314396469951509506994957/2",
		"-1941762517087769652774338691007805097338043062848183/8",
		"-114304969395075358172568956118107958797088205582487/8",
	}, func(text string) nf.Elem {
		q, _ := new(big.Rat).SetString(text)
		return nf.Rat(q)
	})...)
	if c.Norm().Sign() >= 0 {
		t.Fatal("the norm has the sign of the one real image, so it must be negative")
	}
	l := nf.Extend(k, nf.Ints(1, 0, 1), "i")
	for _, b := range []nf.Elem{c, c.Neg()} {
		if isNorm, err := IsNorm(t.Context(), l, b, nil); err != nil || isNorm != (b.Norm().Sign() > 0) {
			t.Errorf("is %s a norm? %v, %v", b, isNorm, err)
		}
	}
}

// Over Q(sqrt 2), x^2 - sqrt 2 has real roots at one place and none at the other. So -1 is no norm, while
// -sqrt 2 is the norm of the generator.
func TestRealObstructionsAreFoundPlaceByPlace(t *testing.T) {
	k := nf.Radical(nf.Q, 2, nf.Int(2), "s")
	e := &relative{}
	var err error
	if e.base, err = k.OrderAt(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	if e.top, err = nf.Radical(k, 2, k.Gen(), "r").OrderAt(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	for i, b := range []nf.Elem{k.Gen().Neg(), k.Int(1), k.Int(-1), k.Gen()} {
		e.b = b
		_, err := seq.Try(fixture.Must(local.Of(t.Context(), e.base, nil)), func(v local.Place) (bool, error) { return true, e.checkAt(t.Context(), v, 2) })
		if fault.Is(err, fault.Insoluble) != (i >= 2) {
			t.Errorf("for %s: %v", b, err)
		}
	}
}
