package even

import (
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
)

// Isogeny is the one with kernel (0, 0) on y^2 = x(x^2 + Ax + B), with Disc = A^2 - 4B.
type Isogeny struct {
	A       *big.Int
	B, Disc word.Factored
}

// dual returns the isogeny back from y^2 = x(x^2 - 2Ax + Disc), whose own Disc is 16B.
func (f Isogeny) dual() Isogeny {
	disc := word.Factored{Negative: f.B.Negative, Exponents: slices.Clone(f.B.Exponents)}
	disc.Exponents[0] += 4
	return Isogeny{new(big.Int).Mul(f.A, big.NewInt(-2)), f.Disc, disc}
}

// reduction is the kind of reduction at an odd prime.
type reduction uint8

const (
	other     reduction = iota // additive; also the real place and 2
	good                       // on a minimal model
	nodeAtT                    // multiplicative, and T = (0, 0) reduces to the node
	nodeApart                  // multiplicative, and the other two points of order 2 reduce to the node
)

// local is what the descent knows at one place.
type local struct {
	image     subgroup // the classes of the x of local points
	reduction reduction
	unitOfA   uint64 // modulo the prime
	nonsplit  bool   // whether the tangents at the node are irrational
	depth     int    // the valuation of B or of Disc on a minimal model, at a node
}

// selmer is the Selmer group that holds the classes of the x of rational points.
type selmer struct {
	*Primes
	Isogeny
	b, disc class
	at      []local
	basis   []class
}

// selmer returns nil if the image at 2 was not found.
func (e *Primes) selmer(f Isogeny) *selmer {
	s := &selmer{Primes: e, Isogeny: f, b: squarefree(f.B), disc: squarefree(f.Disc), at: make([]local, len(e.places)), basis: make([]class, 0, len(e.places))}
	s.at[realPlace].image = trivial
	if f.B.Negative || f.A.Sign() > 0 && !f.Disc.Negative { // x^2 + Ax + B has a negative root
		s.at[realPlace].image = units
	}
	var found bool
	if s.at[placeOf2].image, found = s.imageAt2(); !found {
		return nil
	}
	for j := range e.places {
		if j > placeOf2 {
			s.at[j] = s.atOddPrime(j)
		}
		if j <= placeOf2 || s.at[j].image&^units != 0 {
			s.basis = append(s.basis, 1<<j)
		}
	}
	for j := range e.places {
		if image := s.at[j].image; j <= placeOf2 || image != everything && image != units {
			for others := e.places[j].symbol.complement(image) &^ trivial; others != 0; others &= others - 1 {
				s.basis = kernel(s.basis, e.places[j].pairing(localClass(bits.TrailingZeros8(uint8(others)))))
			}
		}
	}
	return s
}

// dualDim returns the dimension of the dual's Selmer group. By Cassels' formula it is less than this one's
// by the sum over the places of the dimension of the image, less 1.
func (s *selmer) dualDim() int {
	dim := len(s.basis)
	for _, l := range s.at {
		dim -= l.image.dim() - 1
	}
	return dim
}

// atOddPrime finds the image from the valuations of A, B and Disc. The image for the dual isogeny is its
// complement for the Hilbert symbol. A class x is in the image if x + A + B/x is a square.
func (s *selmer) atOddPrime(j int) local {
	v, q := &s.places[j], s.places[j].prime
	vB, vDisc := s.B.Exponents[j-1], s.Disc.Exponents[j-1]
	if vB == 0 && vDisc == 0 {
		return local{image: units, reduction: good}
	}
	vA, unit := word.Split(s.A, q, q)
	scale := min(vA/2, vB/4)
	vA, vB, vDisc = vA-2*scale, vB-4*scale, vDisc-4*scale
	minusOne, two := v.localise(1<<realPlace), v.localise(1<<placeOf2)
	a, b, disc := classOf(vA, unit, q), v.localise(s.b), v.localise(s.disc)
	switch {
	case vB == 0 && vDisc == 0:
		return local{image: units, reduction: good}
	case vA == 0 && vB > 0:
		l := local{image: everything, reduction: nodeAtT, unitOfA: unit, nonsplit: a != 0, depth: vB}
		if l.nonsplit && vB%2 == 0 {
			l.image = units
		}
		return l
	case vB == 0:
		l := local{image: trivial, reduction: nodeApart, nonsplit: a != minusOne^two, depth: vDisc}
		if l.nonsplit && vDisc%2 == 0 {
			l.image = units
		}
		return l
	case vA == 1 && vB > 2: // type I_n*, with roots near -A and -B/A
		return local{image: trivial.with(b).with(a ^ minusOne)}
	case vB == 2 && vDisc > 2: // the dual is of that kind
		return local{image: v.symbol.complement(trivial.with(disc).with(a ^ two))}
	case vB == 2 && disc == 0: // type I_0*, with three points of order 2, which generate the image
		root, _ := word.Root(s.Disc.Unit(s.primes, j-1, q), 2, q)
		if vA == 1 {
			root = (root + q - unit) % q
		}
		return local{image: trivial.with(b).with(classOf(1, root, q) ^ two)}
	}
	return local{image: trivial.with(b)} // type III, III*, or I_0* with T alone
}
