package cubicdescent

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/numbers/relations"
)

// Row is a pair with the prime factors of F there, each as often as it divides.
type Row struct {
	Pair
	Primes []uint64
}

// member is an ideal of a factor base.
type member struct {
	Ideal
	column int32 // or none, above a special prime
}

const none = -1

// A base is the ideals above the primes below a bound, and the layout of a row. The columns of the characters come
// first, then those of the places, those of the ideals in rising order, and last the column of ones. They are
// eliminated from the last to the first.
type base struct {
	*Field
	bound   uint64
	members []member
	first   []int32   // at (p - 1)/2, one more than the position of the first member above p, or 0
	far     []Ideal   // above the special primes that are past the bound
	free    [][]int32 // the rows of rational primes, whose classes are trivial

	places     []place
	characters []character
	protected  int32  // the columns before this one are protected, or characters
	generators uint64 // the bound on their primes
	ones       int32
}

// character is the Legendre symbol of c(x) at an ideal outside the base. There X - theta Z is the residue of the
// pair, times a constant.
type character struct {
	Ideal
	constant int
}

// leastBound leaves the smallest fields some smooth values.
const leastBound = 30

// newBase returns a base that passes the test under GRH, and reaches at least to the bound.
func (k *Field) newBase(ctx context.Context, bound uint64, characters int) (*base, error) {
	places, err := k.localImages(ctx)
	if err != nil {
		return nil, err
	}
	b := &base{Field: k, places: places, ones: int32(characters)}
	for _, v := range places {
		b.ones += int32(len(v.points))
	}
	b.members = make([]member, 0, 24+int(k.logDisc*k.logDisc/6))
	test := relations.NewGenerators(k.logDisc, 3, 2+k.Disc.Sign())
	next := max(leastBound, uint64(k.logDisc*k.logDisc/8))
	for p := range word.Primes(2, math.MaxUint32) {
		if b.protected == 0 && p >= next {
			if next = p + p/16; test.Suffice(int(p)) {
				b.protected, b.generators = b.ones, p
			}
			if err := stopped(ctx); err != nil {
				return nil, err
			}
		}
		if b.protected > 0 && p >= bound {
			b.bound = p
			break
		}
		if err := b.addPrime(p, test); err != nil {
			return nil, err
		}
	}
	b.first = make([]int32, b.bound/2)
	for i, m := range slices.Backward(b.members) {
		b.first[(m.P-1)/2] = int32(i + 1)
	}
	for _, p := range k.Special {
		if p.BitLen() <= maxLatticeBits && p.Wrapped() >= b.bound {
			b.far = k.AppendIdeals(b.far, p.Wrapped())
		}
	}
	return b, nil
}

// addPrime adds the ideals above p. While they are protected, it tells the test of them.
func (b *base) addPrime(p uint64, test *relations.Generators) error {
	var buffer [3]Ideal
	ideals := b.AppendIdeals(buffer[:0], p)
	special, ramified := b.isSpecial(p), b.Disc.Residue(int(p)) == 0
	if ramified && !special && zz.Of(int(p*p)).Divides(b.Disc) {
		if b.protected == 0 {
			return fault.New(fault.Internal, "the square of %d divides the discriminant of %v, and it was not known", p, b.F)
		}
		return nil
	}
	if norm := float64(p); b.protected == 0 {
		for range ideals {
			test.Add(norm)
		}
		if len(ideals) == 0 {
			test.Add(norm * norm * norm)
		} else if len(ideals) == 1 && !ramified {
			test.Add(norm * norm)
		}
	}
	if !special && len(ideals) == 3 {
		b.free = append(b.free, []int32{b.ones, b.ones + 1, b.ones + 2})
	}
	for _, q := range ideals {
		if special {
			b.members = append(b.members, member{q, none})
			continue
		}
		if ramified && b.isSimple(q) {
			b.free = append(b.free, []int32{b.ones})
		}
		b.members = append(b.members, member{q, b.ones})
		b.ones++
	}
	return nil
}

// isSimple reports whether an ideal is a simple root.
func (k *Field) isSimple(q Ideal) bool {
	slope := k.F[1]
	if root := zz.Of(int(q.Root)); q.Root != q.P {
		slope = k.F[0].Times(3).Mul(root).Add(k.F[1].Times(2)).Mul(root).Add(k.F[2])
	}
	return slope.Residue(int(q.P)) != 0
}

// chooseCharacters takes ideals above primes from the given one on. No row may have such a prime.
func (b *base) chooseCharacters(from uint64, count int) {
	b.characters = make([]character, 0, count)
	scale := b.K.Mul(b.det())
	for p := range word.Primes(from, math.MaxInt32) {
		residue := func(n zz.Int) uint64 { return uint64(n.Residue(int(p))) }
		if residue(scale) == 0 || residue(b.Disc) == 0 || b.isSpecial(p) {
			continue
		}
		var buffer [3]Ideal
		// The product of the characters at three roots is that of the norm, which is a square.
		for i, q := range b.AppendIdeals(buffer[:0], p) {
			if q.Root == p || i == 2 {
				continue
			}
			constant := (residue(b.M[2])*q.Root + residue(b.M[3])) % p * residue(scale) % p
			if constant == 0 { // the root is at x = infinity
				continue
			}
			if b.characters = append(b.characters, character{q, legendreBit(constant, p)}); len(b.characters) == count {
				return
			}
		}
	}
}

// memberAt returns the member above a prime below the bound that divides F at a pair, or nil if it is left out.
func (b *base) memberAt(u Pair, p uint64) *member {
	i := int(b.first[(p-1)/2]) - 1
	if i < 0 {
		return nil
	}
	for i+1 < len(b.members) && b.members[i+1].P == p && b.members[i].residue(u) != 0 {
		i++
	}
	return &b.members[i]
}

// admits reports whether a row may have a prime. It may not have one that could be an unknown special prime.
func (b *base) admits(p uint64) bool {
	if p < b.bound {
		return b.first[(p-1)/2] != 0
	}
	return b.Disc.Residue(int(p)) != 0 || b.isSpecial(p)
}

// appendIdeals appends the column of ones, and those of the ideals that divide a row to an odd power. It asks large
// for the column of an ideal outside the base.
func (b *base) appendIdeals(columns []int32, r Row, large func(Ideal) int32) []int32 {
	if b.hasQuiet {
		columns = append(columns, b.ones)
	}
	for i := 0; i < len(r.Primes); i++ {
		switch p := r.Primes[i]; {
		case i+1 < len(r.Primes) && r.Primes[i+1] == p:
			i++
		case p < b.bound:
			if m := b.memberAt(r.Pair, p); m.column != none {
				columns = append(columns, m.column)
			}
		case !b.isSpecial(p):
			columns = append(columns, large(idealAt(r.Pair, p)))
		}
	}
	return columns
}

// appendSymbols appends the columns of the characters and of the places. Z must not be 0 at the pair.
func (b *base) appendSymbols(columns []int32, u Pair) []int32 {
	x, y := zz.Of(u.A), zz.Of(u.B)
	value, z := b.at(x, y), b.z(x, y)
	column := int32(0)
	for _, c := range b.characters {
		if legendreBit(uint64(value.Residue(int(c.P)))*c.residue(u)%c.P, c.P) != c.constant {
			columns = append(columns, column)
		}
		column++
	}
	for i := range b.places {
		v := &b.places[i]
		seen := v.see(x, y, value, z)
		for j := range v.points {
			if v.pair(&seen, &v.points[j]) == 1 {
				columns = append(columns, column)
			}
			column++
		}
	}
	return columns
}

// isOrigin reports whether Z = 0. The class of that pair is trivial.
func (k *Field) isOrigin(u Pair) bool {
	if k.M[2].Wrapped()*uint64(u.A)+k.M[3].Wrapped()*uint64(u.B) != 0 {
		return false
	}
	return k.z(zz.Of(u.A), zz.Of(u.B)).IsZero()
}

// log2 is the logarithm to the nearest integer, of a number below 2^32.
func log2(n uint64) int { return bits.Len64(n*n) / 2 }
