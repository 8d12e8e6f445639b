// Package even bounds the rank of a curve with a point of order 2, by descent through 2-isogenies and the
// Cassels-Tate pairing, in a few microseconds. It serves sweeps and small curves, whose bad primes are known and
// fit in machine words. It keeps no classes and may give up: the general descent takes every curve that it leaves.
package even

import (
	"math/bits"

	"desc/internal/algebra/word"
	"desc/internal/algebra/wordlattice"
)

// Places are numbered from the real one. The place of primes[i] is i + 1.
const (
	realPlace = 0
	placeOf2  = 1
)

// class is an element of Q*/Q*^2 as a set of generators: -1 has the bit of the real place, and each prime
// that of its own. A linear form on classes is written in the same way.
type class uint64

func (c class) has(place int) bool { return c>>place&1 == 1 }

func (c class) dot(form class) bool { return bits.OnesCount64(uint64(c&form))&1 == 1 }

// localClass is an element of Q_v*/Q_v*^2, as a set of these properties. Multiplication is exclusive or.
type localClass uint8

const (
	nonsquare    localClass = 1 << iota // negative, or with a unit that is not a square modulo q, or is 3 modulo 4 at 2
	oddValuation                        // not at the real place
	wide                                // only at 2: the unit is 3 or 5 modulo 8
)

func classIf(condition bool, c localClass) localClass {
	if condition {
		return c
	}
	return 0
}

// classOf returns the class of q^v times a unit, for an odd prime q.
func classOf(v int, unit, q uint64) localClass {
	return classIf(v%2 != 0, oddValuation) | classIf(word.Jacobi(unit, q) < 0, nonsquare)
}

// classAt2 returns the class of 2^v times an odd number.
func classAt2(v int, unit uint64) localClass {
	return classIf(v%2 != 0, oddValuation) | classIf(unit%4 == 3, nonsquare) | classIf(unit%8 == 3 || unit%8 == 5, wide)
}

// hilbert is the Hilbert symbol at a place. Entry i holds the properties that pair to -1 with the i-th.
type hilbert [3]localClass

var (
	hilbertReal  = hilbert{nonsquare}
	hilbertAt2   = hilbert{nonsquare, wide, oddValuation}
	hilbert1Mod4 = hilbert{oddValuation, nonsquare}
	hilbert3Mod4 = hilbert{oddValuation, nonsquare | oddValuation}
)

// against returns the properties of which an odd number make a class pair to -1 with c.
func (h hilbert) against(c localClass) (properties localClass) {
	for i, partners := range h {
		properties ^= classIf(c>>i&1 == 1, partners)
	}
	return properties
}

// subgroup is a group of local classes, with a bit for each member.
type subgroup uint8

const (
	trivial    subgroup = 1
	units               = trivial | 1<<nonsquare                                // at an odd prime; also all of R*/R*^2
	everything          = units | 1<<oddValuation | 1<<(oddValuation|nonsquare) // at an odd prime
)

func (g subgroup) has(c localClass) bool { return g>>c&1 == 1 }

func (g subgroup) dim() int { return bits.TrailingZeros(uint(bits.OnesCount8(uint8(g)))) }

// with returns the group that g and c generate.
func (g subgroup) with(c localClass) subgroup {
	for members := g; members != 0; members &= members - 1 {
		g |= 1 << (localClass(bits.TrailingZeros8(uint8(members))) ^ c)
	}
	return g
}

// complement returns the classes that pair trivially with all of g.
func (h hilbert) complement(g subgroup) subgroup {
	// Bit c of vanishing[p] is set if the class c has an even number of the properties p.
	vanishing := [8]subgroup{0xff, 0x55, 0x33, 0x99, 0x0f, 0xa5, 0xc3, 0x69}
	rest := subgroup(1<<((h[0]|h[1]|h[2])+1) - 1)
	for ; g != 0; g &= g - 1 {
		rest &= vanishing[h.against(localClass(bits.TrailingZeros8(uint8(g))))]
	}
	return rest
}

// place holds the symbol at a place, and for each property the generators that have it there.
type place struct {
	prime      uint64 // 0 for the real place
	symbol     hilbert
	generators [3]class
}

// form returns the linear form that counts these properties of a class.
func (v *place) form(properties localClass) (form class) {
	for i, generators := range v.generators {
		if properties>>i&1 == 1 {
			form ^= generators
		}
	}
	return form
}

// pairing returns the linear form that takes the Hilbert symbol with c.
func (v *place) pairing(c localClass) class { return v.form(v.symbol.against(c)) }

func (v *place) localise(c class) localClass {
	return classIf(c.dot(v.generators[0]), nonsquare) | classIf(c.dot(v.generators[1]), oddValuation) | classIf(c.dot(v.generators[2]), wide)
}

// Primes holds the quadratic characters among the bad primes of an isogeny class. Its storage is reused.
type Primes struct {
	primes  []uint64
	places  []place
	lattice wordlattice.Lattice
}

// maxPrimes leaves a bit of a class for the sign.
const maxPrimes = 63

// Reset takes the primes, in order from 2, and reports whether they are few enough.
func (e *Primes) Reset(primes []uint64) bool {
	if len(primes) > maxPrimes {
		return false
	}
	e.primes, e.places = primes, append(e.places[:0], place{symbol: hilbertReal, generators: [3]class{1 << realPlace}})
	e.places = append(e.places, place{prime: 2, symbol: hilbertAt2, generators: [3]class{1 << realPlace, 1 << placeOf2}})
	mark := func(at, generator int, c localClass) {
		e.places[at].generators[0] |= class(c&nonsquare) << generator
		e.places[at].generators[2] |= class(c&wide/wide) << generator
	}
	for _, q := range primes[1:] {
		j, at2 := len(e.places), classAt2(0, q)
		e.places = append(e.places, place{prime: q, symbol: hilbert1Mod4, generators: [3]class{1: 1 << j}})
		if q%4 == 3 {
			e.places[j].symbol = hilbert3Mod4
		}
		mark(placeOf2, j, at2)
		mark(j, realPlace, at2&nonsquare)
		mark(j, placeOf2, classIf(at2&wide != 0, nonsquare))
		for i := placeOf2 + 1; i < j; i++ {
			p := e.places[i].prime
			c := classOf(0, q%p, p)
			mark(i, j, c)
			mark(j, i, c^classIf(p&q&2 != 0, nonsquare)) // quadratic reciprocity
		}
	}
	return true
}

func squarefree(n word.Factored) (c class) {
	if n.Negative {
		c = 1 << realPlace
	}
	for i, e := range n.Exponents {
		c |= class(e&1) << (i + 1)
	}
	return c
}

// kernel cuts a basis down to that of the classes at which the form vanishes. Early members are preferred
// as pivots, so a basis that starts with small numbers stays small.
func kernel(basis []class, form class) []class {
	kept, pivot := basis[:0], class(0)
	for _, c := range basis {
		switch {
		case !c.dot(form):
			kept = append(kept, c)
		case pivot == 0:
			pivot = c
		default:
			kept = append(kept, c^pivot)
		}
	}
	return kept
}
