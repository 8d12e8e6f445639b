package builtins

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/descent/lift"
	"desc/internal/descent/pairing"
	"desc/internal/descent/selmer"
	"desc/internal/descent/splittorsion"
	"desc/runtime"
)

const selmersGroup = "S = selmer(isogenies(curve([0, 900]), 3)[1].dual); "

func casselsTate() subject {
	return subject{title: "Lifts and the Cassels-Tate pairing", types: []typeHelp{
		pairGroupAttrs.describe("torsion cohomology group", "H^1(Q, E[p]) for a curve with a p-isogeny. `[a, b] in H` asks whether a pair is a class."),
		pairAttrs.describe("torsion class", "A class of H^1(Q, E[p]), with `*`, `/`, `^` and `==`."),
		localPointAttrs.describe("local point", "A point over Q_p with a given class."),
	}, builtins: []builtin{{
		sig: "cassels_tate(S, method = nil)", help: `The matrix over F_p of the pairing on the basis of S. The method is "pushout", the default, or "weil".`,
		example: selmersGroup + "cassels_tate(S).rows", output: "[[0, 2, 1], [1, 0, 1], [2, 2, 0]]",
		run: fn2(func(ctx context.Context, v selmerValue, method string) (matrixValue, error) {
			table, err := pairing.OnGroup(ctx, v.s, pairing.Method(method))
			if err != nil {
				return matrixValue{}, err
			}
			return fpMatrixValue(v.s.H.P, table.Matrix, v.s.Dim()), nil
		}),
	}, {
		sig: "cassels_tate(S, T, method = nil)", help: "The same matrix, when T is S.",
		example: selmersGroup + "cassels_tate(S, S).rank", output: "2",
		run: fn3(pairGroups),
	}, {
		sig: "cassels_tate(c, d, method = nil)", help: "The pairing of two Selmer classes, in 0..p-1.",
		example: selmersGroup + "cassels_tate(S.class(2), S.class(5))", output: "1",
		run: fn3(pairClasses),
	}, {
		sig: "local_terms(S, method = nil)", help: "The pairing prime by prime: a map from primes to matrices that add up to cassels_tate(S). " +
			"Each term depends on the lifts. For degree 2 the real place has the key 0.",
		example: selmersGroup + "T = local_terms(S); [keys(T), sum(values(T)) == cassels_tate(S)]", output: "[[2, 3, 5], true]",
		run: fn2(localTerms),
	}, {
		sig: "cohomology(E, p)", help: "The group H^1(Q, E[p]), presented through the first p-isogeny of E.",
		example: "cohomology(curve([0, 900]), 3).fields", output: "[Q, Q(w, t) with w^2 + w + 1 = 0, t^3 - 60 = 0]",
		run: fn2(torsionCohomology),
	}, {
		sig: "lift(c)", help: `For c in H^1(Q, E[phi]), a class of H^1(Q, F[p]) that maps to it, F being the codomain; or an error of kind "insoluble".`,
		example: selmersGroup + "b = lift(S.class(2)); b.group.project(b)", output: "[2]",
		run: fn1(func(ctx context.Context, c cohom.Class) (pairValue, error) {
			l, err := lift.Of(ctx, c)
			if err != nil {
				return pairValue{}, err
			}
			return pairValue{l.Pair()}, nil
		}),
	}, {
		sig: "obstruction(c)", help: "The primes at which the obstruction to lifting c is not zero. There are none exactly when lift(c) exists.",
		example: selmersGroup + "[obstruction(S.cohomology.class(n)) for n in [2, 7]]", output: "[[], [7]]",
		run: fn1(func(ctx context.Context, c cohom.Class) ([]*big.Int, error) {
			f, err := lift.FibreOf(ctx, c.Group)
			if err != nil {
				return nil, err
			}
			return f.Obstruction(ctx, c.Rep)
		}),
	}, {
		sig: "covering(c)", help: "The covering curve of a class, which maps to the codomain and has the domain for Jacobian: a quartic for a 2-isogeny, a plane cubic for a 3-isogeny, and five quadrics for a class in Q*/Q*^5.",
		example: selmersGroup + "covering(S.class(3))", output: "x^3 + 3*y^3 + 20*z^3 = 0",
		run: fn1(coveringOf),
	}, {
		sig: "pushout_form(c, simplify = true)", help: "A form that cuts p times a divisor on covering(c), over the field of the dual group. " +
			"With simplify: false it is the one that belongs to lift(c).",
		example: selmersGroup + "degree(pushout_form(S.class(3)))", output: "3",
		run: fn2(pushoutForm),
	}, {
		sig: "localise(b, p)", help: "A class [a, b] of H^1(Q, E[3]) at the prime p, as two local classes.",
		example: selmersGroup + "localise(lift(S.class(2)), 5)[1].is_trivial", output: "true",
		run: fn2(localisePair),
	}, {
		sig: "local_point(c, p, digits = 10, seed = 0)", help: `A point over Q_p of the codomain that has the class c, or an error of kind "insoluble". ` +
			"Each seed gives another.",
		example: selmersGroup + "[X, Y, Z] = local_point(S.class(3), 5).on_covering; (X^3 + 3*Y^3 + 20*Z^3) % 5^10", output: "0",
		run: fn4(localPoint),
	}, {
		sig: "local_difference(b, p)", help: "The local class xi of the dual group by which a local point differs from the lift b.",
		example: selmersGroup + "b = lift(S.class(2)); sum(local_pairing(local_difference(b, p), S.class(5)) for p in keys(local_terms(S))) % 3", output: "1",
		run: fn2(localDifference),
	}, {
		sig: "local_pairing(xi, c)", help: "The local Tate pairing of a local class of the dual group with the class c, in 0..p-1.",
		example: selmersGroup + "xi = localise(S.cohomology.dual.class(S.dual.field.gen), 2); local_pairing(xi, S.class(2))", output: "2",
		run: fn2(localPairing),
	}, {
		sig: "split_descent(t, p = 3)", help: "Fisher's formulas for the curve of parameter t with E[p] = mu_p x Z/p, for p = 3 or 5: the curve, " +
			"the sets of primes P, Q and R, and the bounds on the rank from the isogenies with kernel mu_p and Z/p and from the p-Selmer group.",
		example: "d = split_descent(-1, 5); [d.curve.conductor, d.Q, d.mu, d.constant, d.full]", output: "[11, [11], 0, 0, 0]",
		run: fn2(splitDescent),
	}}}
}

func pairGroups(ctx context.Context, s, t selmerValue, method string) (matrixValue, error) {
	if !s.s.H.Equal(t.s.H) {
		return matrixValue{}, differentGroups(s.s.H, t.s.H)
	}
	table, err := pairing.OnGroup(ctx, s.s, pairing.Method(method))
	if err != nil {
		return matrixValue{}, err
	}
	columns := make(fp.Matrix, t.s.Dim())
	for i, c := range t.s.Basis {
		if _, columns[i], err = s.span().locate(ctx, classValue{c}); err != nil {
			return matrixValue{}, err
		}
	}
	p, n := s.s.H.P, s.s.Dim()
	return fpMatrixValue(p, p.Mul(table.Matrix, fp.Transpose(columns, n), n), n), nil
}

func pairClasses(ctx context.Context, c, d cohom.Class, method string) (int, error) {
	s, err := selmer.Of(ctx, c.Group.Isogeny)
	if err != nil {
		return 0, err
	}
	return selmerValue{s}.span().pair(ctx, c, d, func() (fp.Matrix, error) {
		table, err := pairing.OnGroup(ctx, s, pairing.Method(method))
		if err != nil {
			return nil, err
		}
		return table.Matrix, nil
	})
}

func localTerms(ctx context.Context, v selmerValue, method string) (runtime.Value, error) {
	table, err := pairing.OnGroup(ctx, v.s, pairing.Method(method))
	if err != nil {
		return nil, err
	}
	terms := new(runtime.Map)
	for _, term := range table.Terms {
		if err := terms.Set(runtime.NewInt(term.Prime), fpMatrixValue(v.s.H.P, term.Matrix, v.s.Dim())); err != nil {
			return nil, err
		}
	}
	return terms, nil
}

func torsionCohomology(ctx context.Context, e *ec.Curve, p int) (pairGroupValue, error) {
	isogenies, err := e.Isogenies(ctx, p)
	if err != nil {
		return pairGroupValue{}, err
	}
	if len(isogenies) == 0 {
		return pairGroupValue{}, fault.New(fault.Unsupported, "H^1(Q, E[%d]) as a group of its own needs an isogeny of that degree, and %s has none", p, e)
	}
	h, err := cohom.Of(ctx, isogenies[0])
	if err != nil {
		return pairGroupValue{}, err
	}
	f, err := lift.FibreOf(ctx, h.Dual)
	return pairGroupValue{f}, err
}

func coveringOf(ctx context.Context, c cohom.Class) (runtime.Value, error) {
	if c.Group.P == 2 {
		q, err := cover.QuarticOf(ctx, c)
		return quarticValue{q}, err
	}
	if c.Group.P > 3 {
		space, err := cover.SpaceOf(c)
		if err != nil {
			return nil, err
		}
		model, err := space.Quintic(ctx)
		return quinticValue{model}, err
	}
	plane, err := cover.PlaneOf(ctx, c)
	if err != nil {
		return nil, err
	}
	model, err := plane.Cubic(ctx)
	return cubicValue{c: model, jacobian: c.Group.Isogeny.Domain, partial: new(plane.Map())}, err
}

func pushoutForm(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error) {
	if c.Group.P == 2 {
		return cover.QuarticPushout(ctx, c)
	}
	if c.Group.P > 3 {
		return quinticPushout(ctx, c, simplify)
	}
	plane, err := cover.PlaneOf(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	l, err := lift.Of(ctx, c)
	switch {
	case err != nil:
		return poly.Poly{}, err
	case simplify:
		return plane.SmallPushout(ctx, l)
	}
	return plane.Pushout(l), nil
}

func quinticPushout(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error) {
	space, err := cover.SpaceOf(c)
	if err != nil {
		return poly.Poly{}, err
	}
	l, err := lift.Of(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	form, err := space.Pushout(ctx, l)
	if simplify {
		form = form.Primitive()
	}
	return form, err
}

func localisePair(ctx context.Context, b pairValue, p *big.Int) ([]localClassValue, error) {
	at, err := localPairsAt(ctx, b.c.Fibre, p)
	if err != nil {
		return nil, err
	}
	atS, errS := localClassOf(ctx, at.AtS.Powers, b.c.A)
	atT, errT := localClassOf(ctx, at.AtT, b.c.B)
	return []localClassValue{atS, atT}, cmp.Or(errS, errT)
}

func localDifference(ctx context.Context, b pairValue, p *big.Int) (localClassValue, error) {
	at, err := localPairsAt(ctx, b.c.Fibre, p)
	if err != nil {
		return localClassValue{}, err
	}
	differences, err := pairing.Differences(ctx, at, []lift.Pair{b.c}, 0)
	if err != nil {
		return localClassValue{}, err
	}
	dual := b.c.Fibre.H.Dual
	powers, err := dual.Powers(ctx, p)
	if err != nil {
		return localClassValue{}, err
	}
	return localClassOf(ctx, powers, dual.Project(differences[0]))
}

func localPairing(ctx context.Context, xi localClassValue, c cohom.Class) (int, error) {
	f, err := lift.FibreOf(ctx, c.Group)
	if err != nil {
		return 0, err
	}
	if xi.g.P != f.H.P || !xi.g.Order.Field().Equal(f.H.Dual.Field()) {
		return 0, fault.New(fault.Value, "xi must be a local class of the dual group, in %s", f.H.Dual.Ambient())
	}
	return pairing.Local(ctx, f, xi.g.Prime, xi.rep, c.Rep)
}

func splitDescent(ctx context.Context, t *big.Rat, p int) (runtime.Value, error) {
	d, err := splittorsion.Of(ctx, nf.Rat(t), p)
	if err != nil {
		return nil, err
	}
	return new(runtime.Record).Set("curve", valueOf(d.Curve)).Set("P", valueOf(d.P)).Set("Q", valueOf(d.Q)).Set("R", valueOf(d.R)).
		Set("mu", runtime.Int(d.Mu)).Set("constant", runtime.Int(d.Constant)).Set("full", runtime.Int(d.Full)), nil
}
