// Package hypothesis names the unproved statements on which a result may rest.
package hypothesis

import (
	"fmt"
	"slices"
	"strings"
)

// Set is the hypotheses of a result, by name and in order. That of a proved result is nil.
type Set []string

// GRH is the generalised Riemann hypothesis, under which small primes generate a class group.
var GRH = Set{"GRH"}

// Saturation is the hypothesis that no prime above the bound divides the index of a subgroup.
func Saturation(bound int) Set { return Set{fmt.Sprintf("saturation at primes above %d", bound)} }

// Proved reports whether there is no hypothesis.
func (s Set) Proved() bool { return len(s) == 0 }

// And returns the hypotheses of a result that rests on two others.
func (s Set) And(t Set) Set { return slices.Compact(slices.Sorted(slices.Values(slices.Concat(s, t)))) }

// String lists the hypotheses.
func (s Set) String() string { return strings.Join(s, " and ") }

// Clause returns the words to put after a statement, such as " (assuming GRH)", or none if it is proved.
func (s Set) Clause() string {
	if s.Proved() {
		return ""
	}
	return " (assuming " + s.String() + ")"
}
