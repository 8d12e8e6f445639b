package cubicdescent

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
)

// Cubic is the right side of y^2 = f(x) = 4x^3 + B2 x^2 + 2 B4 x + B6, from an integral model, with f irreducible.
type Cubic struct {
	B2, B4, B6 zz.Int
	// Primes holds, in order, primes of the discriminant. It has all whose square divides it, or, if it is
	// Partial, all those below TrialBound.
	Primes  []zz.Int
	Partial bool
}

// TrialBound is above the protected primes of any field that is in reach.
const TrialBound = 1 << 20

// MaxDigits is the size of the largest field that is sieved.
const MaxDigits = 180

// maxSkew keeps the pairs in machine words. A form of up to 100 digits has less.
const maxSkew = 1 << 56

// Field is a curve's cubic field, by a reduced form whose ring is maximal at the known primes.
type Field struct {
	Form
	Disc    zz.Int // of the form
	Partial bool   // whether the square of an unknown prime may divide it

	// Special holds 2 and the known primes whose square divides the curve's discriminant, except the quiet ones.
	Special []zz.Int
	// A quiet prime is multiplicative with an odd valuation, so that E(Q_p)/2 is unramified. A class c(x) may be
	// ramified there for every x, but the product of two is as at any good prime. So one column of ones serves for all.
	hasQuiet bool

	cubic   Cubic
	skewed  float64
	logDisc float64
	logSize float64 // with the square of the largest prime that may need a row of its own
	floats  [4]float64
	wides   [4]wide

	places lazy.Value[[]place]
	group  lazy.Value[*Group]
	bound  lazy.Value[Bound] // unless the options cut it short
}

// New prepares a descent. It takes no longer than a few operations on the coefficients for each prime.
func New(c Cubic) *Field {
	one := zz.Of(1)
	k := &Field{cubic: c, Partial: c.Partial, Special: []zz.Int{zz.Of(2)}}
	k.Form = Form{F: [4]zz.Int{zz.Of(4), c.B2, c.B4.Times(2), c.B6}, M: [4]zz.Int{0: one, 3: one}, K: one}
	disc, c4 := k.disc(), c.B2.Mul(c.B2).Sub(c.B4.Times(24))
	k.maximise(k.Special[0])
	largest := 0.0
	for _, p := range c.Primes {
		v, _ := disc.Remove(p)
		if v < 2 || p.Equal(k.Special[0]) {
			continue
		}
		k.maximise(p)
		multiplicative := !p.Divides(c4)
		if multiplicative && v%2 == 1 {
			k.hasQuiet = true
			continue
		}
		k.Special = append(k.Special, p)
		if multiplicative && p.BitLen() <= maxLatticeBits {
			largest = logAbs(p)
		}
	}
	k.reduce()
	k.Disc, k.skewed = k.disc(), k.skew()
	k.logDisc = logAbs(k.Disc)
	k.logSize = k.logDisc + 2*largest
	if k.Check() == nil {
		for i, c := range k.F {
			k.floats[i], k.wides[i] = c.Float(), wideOf(c)
		}
	}
	return k
}

// Digits returns the size of the form's discriminant.
func (k *Field) Digits() int { return int(k.logDisc/math.Ln10) + 1 }

// Check refuses a field that is past the limits.
func (k *Field) Check() error {
	if k.logDisc > MaxDigits*math.Ln10 {
		return fault.New(fault.Limit, "the cubic field has a discriminant of %d digits, and the limit is %d", k.Digits(), MaxDigits)
	}
	if k.skewed > maxSkew {
		return fault.New(fault.Limit, "the form of the cubic field has a skew of %.1e, and the limit is %.1e", k.skewed, float64(maxSkew))
	}
	return nil
}

func (k *Field) isSpecial(p uint64) bool {
	_, found := slices.BinarySearchFunc(k.Special, zz.Of(int(p)), zz.Int.Cmp)
	return found
}

// Ideal is a prime ideal of degree 1: a root of F modulo P.
type Ideal struct {
	P, Root uint64 // Root is a/b, or P where b = 0
}

// AppendIdeals appends the ideals of degree 1 above a prime below 2^62.
func (k *Field) AppendIdeals(ideals []Ideal, p uint64) []Ideal {
	var c [4]uint64
	for i := range c {
		c[i] = uint64(k.F[i].Residue(int(p)))
	}
	var buffer [3]uint64
	for _, root := range word.CubicRoots(buffer[:0], c, p) {
		ideals = append(ideals, Ideal{p, root})
	}
	if c[0] == 0 {
		ideals = append(ideals, Ideal{p, p})
	}
	return ideals
}

// residue returns a linear form in the pair, modulo P, that vanishes at the root.
func (q Ideal) residue(u Pair) uint64 {
	p := int(q.P)
	n := u.B
	switch {
	case q.Root == q.P:
	case q.Root>>31|word.Abs(u.B)>>30 == 0:
		n = u.A - int(q.Root)*u.B
	default:
		n = u.A%p - int(word.MulMod(q.Root, word.Residue(u.B, q.P), q.P))
	}
	n %= p
	return uint64(n + p&(n>>63))
}

// idealAt returns the ideal above a prime that divides F at a pair.
func idealAt(u Pair, p uint64) Ideal {
	b := word.Residue(u.B, p)
	if b == 0 {
		return Ideal{p, p}
	}
	return Ideal{p, word.MulMod(word.Residue(u.A, p), word.Inverse(b, p), p)}
}

func stopped(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}
