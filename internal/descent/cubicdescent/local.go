package cubicdescent

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"sync"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
)

// squareClass is an element of Q_v*/Q_v*^2. The product of two is their exclusive or.
type squareClass uint8

const (
	oddValuation squareClass = 1 << iota
	nonResidue               // the unit part is no square; at 2 it is 3 modulo 4, and at the real place negative
	fiveLike                 // at 2, the unit part is 3 or 5 modulo 8
)

// A place is the real place or a special prime, with a basis of E(Q_v)/2.
type place struct {
	p      zz.Int // 0 for the real place
	k, det squareClass
	points []sample
}

// A sample is a pair of any size, with F and Z nonzero, seen from a place.
type sample struct {
	a, b zz.Int
	f, z squareClass // of f(x) and of Z
}

// class returns the class of a nonzero integer.
func (v *place) class(n zz.Int) (c squareClass) {
	p, isSmall := v.p.Small()
	switch {
	case p == 0:
		return nonResidue * squareClass((1-n.Sign())/2)
	case p == 2:
		for n.Wrapped()<<4 == 0 {
			n = n.Shift(-60)
		}
		low := n.Wrapped()
		twos := bits.TrailingZeros64(low)
		unit := low >> twos
		return squareClass(twos&1) | squareClass(unit&2) | squareClass((unit^unit<<1)&4)
	case !isSmall:
		valuation, unit := n.Remove(v.p)
		return squareClass(valuation&1) | nonResidue*squareClass((1-big.Jacobi(unit.Big(), v.p.Big()))/2)
	}
	for {
		if r := n.Residue(p); r != 0 {
			return c | nonResidue*squareClass(legendreBit(uint64(r), uint64(p)))
		}
		n, c = n.Exact(v.p), c^oddValuation
	}
}

// tabledSquares is the bound on the primes whose squares are kept in a table.
const tabledSquares = 512

var squares = sync.OnceValue(func() *[tabledSquares][tabledSquares / 64]uint64 {
	table := new([tabledSquares][tabledSquares / 64]uint64)
	for p := range word.Primes(3, tabledSquares) {
		for x, square := uint64(1), uint64(0); x <= p/2; x++ {
			if square += 2*x - 1; square >= p {
				square -= p
			}
			table[p][square/64] |= 1 << (square % 64)
		}
	}
	return table
})

// legendreBit is 0 for a square modulo an odd prime, and 1 for any other nonzero residue.
func legendreBit(n, p uint64) int {
	if p < tabledSquares {
		return int(^squares()[p][n/64] >> (n % 64) & 1)
	}
	return (1 - word.Jacobi(n, p)) / 2
}

// hilbert returns the Hilbert symbol, as 0 or 1.
func (v *place) hilbert(x, y squareClass) int {
	switch low := v.p.Wrapped(); low {
	case 0, 2:
		return int(x&y>>1^x&(y>>2)^y&(x>>2)) & 1
	default:
		return int(x&(y>>1)^y&(x>>1)^x&y&squareClass(low>>1)) & 1
	}
}

// see returns the sample of a pair, given F and Z there.
func (v *place) see(a, b, value, z zz.Int) sample {
	class := v.class(z)
	return sample{a, b, v.k ^ v.class(value) ^ class, class}
}

// pair returns the Tate pairing of the class of a sample with a point. Their x differ by det W/(Z Z_P), where W is
// the determinant of the two pairs.
func (v *place) pair(u, point *sample) int {
	if u.f == 0 { // two points pair trivially
		return 0
	}
	return v.hilbert(u.f, v.det^u.z^point.z^v.class(point.a.Mul(u.b).Sub(u.a.Mul(point.b))))
}

// LocalPoint is a point over a completion, by a pair at which K F Z is a square there.
type LocalPoint struct{ P, A, B zz.Int } // P is 0 for the real place

// LocalPoints returns a basis of E(Q_v)/2 at the real place and at each special prime.
func (k *Field) LocalPoints(ctx context.Context) (points []LocalPoint, err error) {
	places, err := k.localImages(ctx)
	for _, v := range places {
		for _, point := range v.points {
			points = append(points, LocalPoint{v.p, point.a, point.b})
		}
	}
	return points, err
}

// localImages returns the places that have columns.
func (k *Field) localImages(ctx context.Context) ([]place, error) {
	return k.places.Get(func() ([]place, error) {
		s := sampler{Field: k, random: *rand.NewPCG(1, 2), index: k.det()}
		g := k.M[2].GCD(k.M[3])
		s.origin = [2]zz.Int{k.M[3].Exact(g).Neg(), k.M[2].Exact(g)}
		places := make([]place, 0, len(k.Special)+1)
		for i := -1; i < len(k.Special); i++ {
			var p zz.Int
			if i >= 0 {
				p = k.Special[i]
			}
			dim, err := s.enter(ctx, p)
			if err == nil && dim > 0 {
				err = s.findBasis(dim)
				places = append(places, s.place)
			}
			if err != nil {
				return nil, err
			}
		}
		return places, nil
	})
}

// A sampler draws pairs from the discs on which c(x) can vary. As F is maximal, its roots part at once. So these are
// the discs around the roots, and those around the origin O of the curve, where Z = 0.
type sampler struct {
	*Field
	place
	random rand.PCG
	index  zz.Int
	origin [2]zz.Int
	roots  [][2]zz.Int // modulo p
	depth  int         // of the disc around O on which the curve's own x is integral
}

// enter moves to a place, and returns the dimension of E(Q_v)/2. That is one less than the number of places of the
// field above it, with one more at 2 and one fewer at the real place.
func (s *sampler) enter(ctx context.Context, p zz.Int) (dim int, err error) {
	s.place, s.roots = place{p: p}, s.roots[:0]
	s.k, s.det = s.class(s.K), s.class(s.index)
	if p.IsZero() {
		return max(0, s.Disc.Sign()), nil
	}
	s.depth, _ = s.index.Remove(p)
	one := zz.Of(1)
	if small, ok := p.Small(); ok {
		var buffer [3]Ideal
		for _, q := range s.AppendIdeals(buffer[:0], uint64(small)) {
			if q.Root != q.P {
				s.roots = append(s.roots, [2]zz.Int{zz.Of(int(q.Root)), one})
			}
		}
	} else {
		roots, err := arith.RootsMod(ctx, []*big.Int{s.F[3].Big(), s.F[2].Big(), s.F[1].Big(), s.F[0].Big()}, p.Big())
		if err != nil {
			return 0, err
		}
		for _, root := range roots {
			s.roots = append(s.roots, [2]zz.Int{zz.Big(root), one})
		}
	}
	if p.Divides(s.F[0]) {
		s.roots = append(s.roots, [2]zz.Int{one, {}})
	}
	if dim = max(0, len(s.roots)-1); len(s.roots) == 1 && !p.Divides(s.Disc) {
		dim++ // for the place of degree 2
	}
	if p.Wrapped() == 2 {
		dim++
	}
	return dim, nil
}

func (s *sampler) below(n int) int {
	high, _ := bits.Mul64(s.random.Uint64(), uint64(n))
	return int(high)
}

// draw returns a random pair.
func (s *sampler) draw() (a, b zz.Int) {
	if s.p.IsZero() {
		reach := 32 * int(s.skewed)
		return zz.Of(s.below(2*reach) - reach), zz.Of(1 + s.below(32))
	}
	a, b = zz.Of(s.below(256)), zz.Of(s.below(256))
	spread := 1
	if s.p.Wrapped() == 2 {
		spread = 4
	}
	centre, depth := s.origin, 0
	switch kind := s.below(4); {
	case kind == 0 && len(s.roots) > 0:
		centre, depth = s.roots[s.below(len(s.roots))], 1
	case kind == 1:
		depth = 1 + s.below(s.depth+spread)
	case kind == 2:
		depth = s.depth - spread + s.below(2*spread+1)
	}
	if depth <= 0 {
		return a, b
	}
	modulus := s.p.Pow(depth)
	return a.Mul(modulus).Add(centre[0].Mod(modulus)), b.Mul(modulus).Add(centre[1].Mod(modulus))
}

func (s *sampler) next() sample {
	for {
		a, b := s.draw()
		if z := s.z(a, b); !z.IsZero() {
			return s.see(a, b, s.at(a, b), z)
		}
	}
}

// findBasis looks for points whose pairings with some other samples have full rank. They are then independent.
func (s *sampler) findBasis(dim int) error {
	var buffer [64]sample
	s.points = make([]sample, 0, dim)
	for attempt := range 40 {
		probes, basis := buffer[:0], make([]uint64, 0, 3)
		for drawn := 0; len(probes) < min(len(buffer), (3+dim)<<attempt) && drawn < 16*len(buffer); drawn++ {
			if u := s.next(); u.f != 0 {
				probes = append(probes, u)
			}
		}
		kept := s.points
		s.points = s.points[:0]
		for i := range len(kept) + 16*dim*(1+attempt) {
			var point sample
			if i < len(kept) {
				point = kept[i]
			} else if point = s.next(); point.f != 0 {
				continue
			}
			var symbols uint64
			for j := range probes {
				symbols |= uint64(s.pair(&probes[j], &point)) << j
			}
			for _, earlier := range basis {
				symbols = min(symbols, symbols^earlier)
			}
			if symbols == 0 {
				continue
			}
			if basis, s.points = append(basis, symbols), append(s.points, point); len(basis) == dim {
				return nil
			}
		}
	}
	return fault.New(fault.Internal, "found too few points at %s for the form %v", s.p, s.Form)
}
