package local

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// Place is a place of a number field K: a prime ideal, or an embedding in R. Embeddings in C are left
// out, since every element is a power there and every curve has points.
type Place struct {
	Prime *big.Int // the rational prime below it, and nil at a real place

	order *nf.Order // the integers of K, and nil for Q, whose places need no help from libpari
	ideal nf.Prime
	index int // its position among the places of K above the same place of Q
}

// Real is the real place of Q.
var Real = Place{}

// At returns the place of Q at a prime.
func At(p *big.Int) Place { return Place{Prime: p} }

// OfQ returns the real place of Q, and then its places at the primes.
func OfQ(primes []*big.Int) []Place { return append([]Place{Real}, seq.Map(primes, At)...) }

// Numbered returns the place of Q that a number stands for in libpari and in scripts: a prime, or 0 for
// the real place.
func Numbered(n *big.Int) Place {
	if n.Sign() == 0 {
		return Real
	}
	return At(n)
}

// Number is the inverse of Numbered.
func (v Place) Number() *big.Int { return cmp.Or(v.Prime, new(big.Int)) }

// IsReal reports whether the completion is R.
func (v Place) IsReal() bool { return v.Prime == nil }

// Divides reports whether v lies above the prime p.
func (v Place) Divides(p int) bool { return !v.IsReal() && arith.Equals(v.Prime, p) }

// Field returns K.
func (v Place) Field() *nf.Field {
	if v.order == nil {
		return nf.Q
	}
	return v.order.Field()
}

// Degree returns the degree of the completion over Q_p or R.
func (v Place) Degree() int {
	if v.order == nil || v.IsReal() {
		return 1
	}
	return v.ideal.E * v.ideal.F
}

// Valuation returns the valuation of a nonzero element of K at a finite place. A uniformiser has 1.
func (v Place) Valuation(ctx context.Context, x nf.Elem) (int, error) {
	if v.order == nil {
		return x.Valuation(v.Prime), nil
	}
	return v.ideal.Valuation(ctx, x)
}

// Key tells the places of one field apart.
func (v Place) Key() string { return fmt.Sprint(v.Prime, v.index) }

// Equal reports whether the places are the same place of the same field.
func (v Place) Equal(w Place) bool { return v.Field().Equal(w.Field()) && v.Key() == w.Key() }

// String names the place by its prime.
func (v Place) String() string {
	switch {
	case v.IsReal() && (v.order == nil || v.order.Pari.Real == 1):
		return "the real place"
	case v.IsReal():
		return fmt.Sprint("real place ", v.index+1)
	case v.Field() == nf.Q:
		return v.Prime.String()
	}
	return v.ideal.String()
}

// Completion names the completion.
func (v Place) Completion() string {
	switch {
	case v.Field() != nf.Q:
		return fmt.Sprintf("%s at %s", v.Field(), v)
	case v.IsReal():
		return "R"
	}
	return "Q_" + v.String()
}
