package builtins

import (
	"context"
	"math/big"

	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
)

func isogenyDescent() subject {
	return subject{title: "Descent by isogeny", intro: "The conventions are in [Selmer groups and the pairing](selmer.md).", conversions: []conversion{
		wraps(func(c cohom.Class) classValue { return classValue{c} }, func(v classValue) cohom.Class { return v.c }),
	}, types: []typeHelp{
		selmerAttrs.describe("Selmer group", "The Selmer group of an isogeny. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		cohomologyAttrs.describe("cohomology group", "H^1(Q, E[phi]). `a in H` asks whether an element represents a class."),
		classAttrs.describe("cohomology class", "A class of H^1(Q, E[phi]), with `*`, `/`, `^`, and `==` up to p-th powers."),
		localGroupAttrs.describe("local cohomology group", "H^1(Q_p, E[phi]) and the image of the local points."),
		localClassAttrs.describe("local class", "An element of a field modulo local powers, at all places above a prime, with `*`, `/`, `^` and `==`."),
	}, builtins: []builtin{{
		sig: "selmer(phi, certify = false)", help: "The Selmer group of phi: E -> F, which lies in H^1(Q, E[phi]) and holds F(Q)/phi(E(Q)). " +
			"The degree is a prime up to 13. With certify: true, class groups are proved and GRH is not assumed.",
		example: "selmer(isogenies(curve([0, 900]), 3)[1].dual)", output: "<2, 3, 5> in Q*/Q*^3",
		run: fn2(func(ctx context.Context, phi *ec.Isogeny, certify bool) (selmerValue, error) {
			s, err := selmer.Of(ctx, phi)
			if err == nil && certify {
				s, err = s.Certified(ctx)
			}
			return selmerValue{s}, err
		}),
	}, {
		sig: "cohomology(phi)", help: "The group H^1(Q, E[phi]).",
		example: "H = cohomology(isogenies(curve([0, 900]), 3)[1]); w = H.field.gen; [w in H, w + 3 in H]", output: "[true, false]",
		run: fn1(func(ctx context.Context, phi *ec.Isogeny) (cohomologyValue, error) {
			h, err := cohom.Of(ctx, phi)
			return cohomologyValue{h}, err
		}),
	}, {
		sig: "localise(c, p)", help: "The class at the prime p, or for p = 0 at the real place.",
		example: "c = cohomology(isogenies(curve([0, 900]), 3)[1].dual).class(10); [localise(c, p).is_trivial for p in [3, 5]]", output: "[true, false]",
		run: fn2(func(ctx context.Context, c cohom.Class, p *big.Int) (localClassValue, error) {
			at, err := localGroupAt(ctx, c.Group, p)
			if err != nil {
				return localClassValue{}, err
			}
			return localClassOf(ctx, at.l.Powers, c.Rep)
		}),
	}}}
}
