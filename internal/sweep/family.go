// Package sweep searches a box of parameters for the curves of a family whose rank may be high. Cheap
// bounds in machine words remove most; the general descent decides the rest.
package sweep

import (
	"context"
	"math/big"

	"desc/internal/algebra/wordsieve"
	"desc/internal/curve/ec"
)

// Family is a family of curves in two integer parameters.
type Family struct {
	Name   string
	Digest string // of the text that defines it, for a family that is not built in

	// Curve returns nil, with no error, for a singular member.
	Curve func(ctx context.Context, s, t *big.Int) (*ec.Curve, error)

	shape *shape
}

// shape is what is known of a built-in family, whose parameter is the ratio s/t.
type shape struct {
	symmetry func(s, t int) (int, int) // generates the changes of parameter that keep the curve
	factors  []wordsieve.Form          // the irreducible factors of the discriminant
	largest  wordsieve.Form            // bounds every value that the filter computes
	steps    []string
	three    *threeTorsion                           // for a family with a point of order 3
	filter   func(w *member, minRank int) (step int) // the step that removes the curve, or -1
}

// Builtin returns the family with the fast path of that name. The curves must be those of the
// standard module families.
func Builtin(name string, curve func(ctx context.Context, s, t *big.Int) (*ec.Curve, error)) Family {
	return Family{Name: name, Curve: curve, shape: shapes[name]}
}

// Names lists the built-in families.
var Names = []string{"z3", "z5", "z7", "z9", "z12"}

var (
	formS, formT, formDifference = wordsieve.Form{1, 0}, wordsieve.Form{0, 1}, wordsieve.Form{1, -1}

	isogenyStep = []string{"isogeny bound, in words"}
	ofOrder3    = func(s, t int) (int, int) { return t, t - s } // s/t -> 1/(1 - s/t)

	z3  = &threeTorsion{a1: formT, a3: []int{1, 2, 0}, rest: []int{0, 2, 1}}
	z9  = &threeTorsion{a1: wordsieve.Form{1, -3, 0, 1}, a3: []int{3, 3, 3, 0, 0}, rest: []int{0, 0, 0, 3, 1}}
	z12 = &threeTorsion{a1: wordsieve.Form{1, 2, 0, 2, 1}, a3: []int{4, 4, 2, 1, 0, 0, 0}, rest: []int{0, 0, 0, 0, 2, 4, 1}}
)

var shapes = map[string]*shape{
	"z3": {
		symmetry: func(s, t int) (int, int) { return s, t },
		factors:  []wordsieve.Form{formS, formT, {-27, 1}}, largest: wordsieve.Form{27, 1}, steps: isogenyStep,
		three: z3, filter: below(z3.bound),
	},
	"z5": {
		symmetry: func(s, t int) (int, int) { return -t, s },
		factors:  []wordsieve.Form{formS, formT, {1, -11, -1}}, largest: wordsieve.Form{1, 11, 1}, steps: isogenyStep,
		filter: below(higherTorsion{p: 5, modulus: 25, trivialAt: 18}.bound),
	},
	"z7": {
		symmetry: ofOrder3,
		factors:  []wordsieve.Form{formS, formT, formDifference, {1, -8, 5, 1}}, largest: wordsieve.Form{1, 8, 5, 1}, steps: isogenyStep,
		filter: below(higherTorsion{p: 7, modulus: 7, trivialAt: 5}.bound),
	},
	"z9": {
		symmetry: ofOrder3,
		factors:  []wordsieve.Form{formS, formT, formDifference, {1, -1, 1}, {1, -6, 3, 1}}, largest: wordsieve.Form{1, 6, 3, 1},
		steps: []string{"first isogeny bound, in words", "second isogeny bound, in words", "split bound, in words"},
		three: z9, filter: nineFilter,
	},
	"z12": {
		symmetry: func(s, t int) (int, int) { return t, s },
		factors:  []wordsieve.Form{formS, formT, {1, 1}, {1, 0, 1}, formDifference, {1, 1, 1}, {1, 4, 1}}, largest: wordsieve.Form{1, 2, 0, 2, 1},
		steps: isogenyStep,
		three: z12, filter: below(z12.bound),
	},
}

func below(bound func(*member) int) func(*member, int) int {
	return func(w *member, minRank int) int {
		if bound(w) < minRank {
			return 0
		}
		return -1
	}
}
