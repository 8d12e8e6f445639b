// Package descents holds the builtins for Selmer groups, their coverings and the pairings on them.
package descents

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/runtime"
)

func IsogenyDescent() bind.Subject {
	return bind.Subject{Title: "Descent by isogeny", Intro: "The conventions are in [Selmer groups and the pairing](selmer.md).", Conversions: []bind.Conversion{
		bind.Wraps(func(c cohom.Class) classValue { return classValue{c} }, func(v classValue) cohom.Class { return v.c }),
	}, Types: []bind.TypeHelp{
		selmerAttrs.Describe("Selmer group", "The Selmer group of an isogeny. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		cohomologyAttrs.Describe("cohomology group", "H^1(Q, E[phi]). `a in H` asks whether an element represents a class."),
		classAttrs.Describe("cohomology class", "A class of H^1(Q, E[phi]), with `*`, `/`, `^`, and `==` up to p-th powers."),
		localGroupAttrs.Describe("local cohomology group", "H^1(Q_p, E[phi]) and the image of the local points."),
		localClassAttrs.Describe("local class", "An element of a field modulo local powers, at all places above a prime, with `*`, `/`, `^` and `==`."),
	}, Builtins: []bind.Builtin{{
		Sig: "selmer(phi, certify = false)", Help: "The Selmer group of phi: E -> F, which lies in H^1(Q, E[phi]) and holds F(Q)/phi(E(Q)). " +
			"The degree is a prime up to 13, and over a number field 2 or 3. With certify: true, class groups are proved and GRH is not assumed.",
		Example: "selmer(isogenies(curve([0, 900]), 3)[1].dual)", Output: "<2, 3, 5> in Q*/Q*^3",
		Run: bind.Fn2(func(ctx context.Context, phi *ec.Isogeny, certify bool) (runtime.Value, error) {
			h, err := cohom.OfIsogeny(ctx, phi)
			if err != nil {
				return nil, err
			}
			return selmerIn(ctx, h, certify)
		}),
	}, {
		Sig: "cohomology(phi)", Help: "The group H^1(Q, E[phi]).",
		Example: "H = cohomology(isogenies(curve([0, 900]), 3)[1]); w = H.field.gen; [w in H, w + 3 in H]", Output: "[true, false]",
		Run: bind.Fn1(func(ctx context.Context, phi *ec.Isogeny) (runtime.Value, error) {
			h, err := cohom.OfIsogeny(ctx, phi)
			return cohomologyValue{h}, err
		}),
	}, {
		Sig: "localise(c, p)", Help: "The class at the prime p, or for p = 0 at the real place.",
		Example: "c = cohomology(isogenies(curve([0, 900]), 3)[1].dual).class(10); [localise(c, p).is_trivial for p in [3, 5]]", Output: "[true, false]",
		Run: bind.Fn2(localise),
	}}}
}
