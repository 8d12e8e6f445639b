package descents

import (
	"cmp"
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/descent/fielddescent"
	"desc/internal/descent/lift"
	"desc/internal/descent/pairing"
	"desc/internal/descent/splittorsion"
	"desc/internal/descent/twodescent"
	"desc/internal/model"
	"desc/internal/numbers/local"
	"desc/runtime"
)

const selmersGroup = "S = selmer(isogenies(curve([0, 900]), 3)[1].dual); "

func CasselsTate() bind.Subject {
	return bind.Subject{Title: "Lifts and the Cassels-Tate pairing", Types: []bind.TypeHelp{
		pairGroupAttrs.Describe("torsion cohomology group", "H^1(Q, E[p]) for a curve with a p-isogeny. `[a, b] in H` asks whether a pair is a class."),
		pairAttrs.Describe("torsion class", "A class of H^1(Q, E[p]), with `*`, `/`, `^` and `==`."),
		localPointAttrs.Describe("local point", "A point over Q_p with a given class."),
	}, Builtins: []bind.Builtin{{
		Sig: "cassels_tate(S, method = nil)", Help: "The matrix over F_p of the pairing on the basis of S. " +
			`For an isogeny over Q the method is "pushout", the default, or "weil".`,
		Example: selmersGroup + "cassels_tate(S).rows", Output: "[[0, 2, 1], [1, 0, 1], [2, 2, 0]]",
		Run: bind.Fn2(func(ctx context.Context, v SelmerValue, method string) (algebra.MatrixValue, error) {
			return pairGroups(ctx, v, v, method)
		}),
	}, {
		Sig: "cassels_tate(S, T, method = nil)", Help: "The same matrix, when T is S.",
		Example: selmersGroup + "cassels_tate(S, S).rank", Output: "2",
		Run: bind.Fn3(pairGroups),
	}, {
		Sig: "cassels_tate(c, d, method = nil)", Help: "The pairing of two Selmer classes, in 0..p-1.",
		Example: selmersGroup + "cassels_tate(S.class(2), S.class(5))", Output: "1",
		Run: bind.Fn3(pairClasses),
	}, {
		Sig: "local_terms(S, method = nil)", Help: "The pairing prime by prime: a map from primes to matrices that add up to cassels_tate(S). " +
			"Each term depends on the lifts or the quartics. For p = 2 the real place has the key 0.",
		Example: selmersGroup + "T = local_terms(S); [keys(T), sum(values(T)) == cassels_tate(S)]", Output: "[[2, 3, 5], true]",
		Run: bind.Fn2(localTerms),
	}, {
		Sig: "cohomology(E, p)", Help: "The group H^1(Q, E[p]), presented through the first p-isogeny of E.",
		Example: "cohomology(curve([0, 900]), 3).fields", Output: "[Q, Q(w, t) with w^2 + w + 1 = 0, t^3 - 60 = 0]",
		Run: bind.Fn2(torsionCohomology),
	}, {
		Sig: "lift(c)", Help: `For c in H^1(Q, E[phi]), a class of H^1(Q, F[p]) that maps to it, F being the codomain; or an error of kind "insoluble".`,
		Example: selmersGroup + "b = lift(S.class(2)); b.group.project(b)", Output: "[2]",
		Run: bind.Fn1(func(ctx context.Context, c cohom.Class) (pairValue, error) {
			l, err := lift.Of(ctx, c)
			if err != nil {
				return pairValue{}, err
			}
			return pairValue{l.Pair()}, nil
		}),
	}, {
		Sig: "obstruction(c)", Help: "The primes at which the obstruction to lifting c is not zero. There are none exactly when lift(c) exists.",
		Example: selmersGroup + "[obstruction(S.cohomology.class(n)) for n in [2, 7]]", Output: "[[], [7]]",
		Run: bind.Fn1(func(ctx context.Context, c cohom.Class) ([]*big.Int, error) {
			f, err := lift.FibreOf(ctx, c.Group)
			if err != nil {
				return nil, err
			}
			return f.Obstruction(ctx, c.Rep())
		}),
	}, {
		Sig: "covering(c)", Help: "The covering curve of a class, which maps to the codomain and has the domain for Jacobian: a quartic for a 2-isogeny, a plane cubic for a 3-isogeny, and five quadrics for a class in Q*/Q*^5. " +
			"A class of selmer(E, 2) gives a minimised, reduced quartic that maps to E.",
		Example: selmersGroup + "covering(S.class(3))", Output: "x^3 + 3*y^3 + 20*z^3 = 0",
		Run: bind.Fn1(coveringOf),
	}, {
		Sig: "pushout_form(c, simplify = true)", Help: "A form that cuts p times a divisor on covering(c), over the field of the dual group. " +
			"With simplify: false it is the one that belongs to lift(c). Over a number field, for a 3-isogeny, it is a record of " +
			"a cubic `form` and the `equation` of the covering, over the field of the class with the cube roots of unity.",
		Example: selmersGroup + "degree(pushout_form(S.class(3)))", Output: "3",
		Run: bind.Fn2(pushoutForm),
	}, {
		Sig: "localise(b, p)", Help: "A class [a, b] of H^1(Q, E[3]) at the prime p, as two local classes.",
		Example: selmersGroup + "localise(lift(S.class(2)), 5)[1].is_trivial", Output: "true",
		Run: bind.Fn2(localisePair),
	}, {
		Sig: "local_point(c, p, digits = 10, seed = 0)", Help: `A point over Q_p of c.group.curve that has the class c, or an error of kind "insoluble". ` +
			"Each seed gives another.",
		Example: selmersGroup + "[X, Y, Z] = local_point(S.class(3), 5).on_covering; (X^3 + 3*Y^3 + 20*Z^3) % 5^10", Output: "0",
		Run: bind.Fn4(localPoint),
	}, {
		Sig: "local_difference(b, p)", Help: "The local class xi of the dual group by which a local point differs from the lift b.",
		Example: selmersGroup + "b = lift(S.class(2)); sum(local_pairing(local_difference(b, p), S.class(5)) for p in keys(local_terms(S))) % 3", Output: "1",
		Run: bind.Fn2(localDifference),
	}, {
		Sig: "local_pairing(xi, c)", Help: "The local Tate pairing of a local class of the dual group with the class c, in 0..p-1.",
		Example: selmersGroup + "xi = localise(S.cohomology.dual.class(S.dual.field.gen), 2); local_pairing(xi, S.class(2))", Output: "2",
		Run: bind.Fn2(localPairing),
	}, {
		Sig: "split_descent(t, p = 3)", Help: "Fisher's formulas for the curve of parameter t with E[p] = mu_p x Z/p, for p = 3 or 5: the curve, " +
			"the sets of primes P, Q and R, and the bounds on the rank from the isogenies with kernel mu_p and Z/p and from the p-Selmer group.",
		Example: "d = split_descent(-1, 5); [d.curve.conductor, d.Q, d.mu, d.constant, d.full]", Output: "[11, [11], 0, 0, 0]",
		Run: bind.Fn2(splitDescent),
	}}}
}

// pairingOn returns the pairing on the basis of a group.
func pairingOn(ctx context.Context, s *cohom.Selmer, method string) (fp.Matrix, error) {
	if err := onlyIsogeniesOverQ(s.H); err == nil {
		table, err := pairing.OnGroup(ctx, s, pairing.Method(method))
		if err != nil {
			return nil, err
		}
		return table.Matrix, nil
	}
	if method != "" {
		return nil, fault.New(fault.Value, "in %s the pairing has no choice of method", s.H.Name())
	}
	if s.H.OverQ() {
		return (&twodescent.Selmer{Selmer: s}).Pairing(ctx)
	}
	return s.PairingBy(ctx, fielddescent.Pairer(s))
}

func pairGroups(ctx context.Context, s, t SelmerValue, method string) (algebra.MatrixValue, error) {
	if !s.S.H.Equal(t.S.H) {
		return algebra.MatrixValue{}, differentGroups(s.S.H, t.S.H)
	}
	matrix, err := pairingOn(ctx, s.S, method)
	if err != nil {
		return algebra.MatrixValue{}, err
	}
	p, n := s.S.P, s.S.Dim()
	columns := fp.Identity(n)
	for i := 0; i < n && s.S.H != t.S.H; i++ {
		if _, columns[i], err = s.locate(ctx, classValue{t.S.Basis[i]}); err != nil {
			return algebra.MatrixValue{}, err
		}
	}
	return algebra.FpMatrixValue(p, p.Mul(matrix, fp.Transpose(columns, n), n), n), nil
}

func pairClasses(ctx context.Context, c, d cohom.Class, method string) (int, error) {
	v, err := selmerIn(ctx, c.Group, false)
	if err != nil {
		return 0, err
	}
	return v.pair(ctx, c, d, func() (fp.Matrix, error) { return pairingOn(ctx, v.S, method) })
}

func coveringOf(ctx context.Context, c cohom.Class) (model.Covering, error) {
	switch {
	case !c.Group.OverQ():
		return fielddescent.Covering(ctx, c)
	case c.Group.Isogeny == nil:
		return twodescent.Covering(ctx, c)
	}
	return cover.Of(ctx, c)
}

func pushoutForm(ctx context.Context, c cohom.Class, simplify bool) (runtime.Value, error) {
	if onlyIsogeniesOverQ(c.Group) == nil {
		form, err := cover.PushoutForm(ctx, c, simplify)
		return bind.ValueOf(form), err
	}
	if c.Group.P != 3 {
		return nil, fault.New(fault.Unsupported, "pushout forms are given for isogenies over Q, "+
			"and over a number field only for those of degree 3")
	}
	form, equation, err := fielddescent.PushoutForm(ctx, c)
	return new(runtime.Record).Set("form", bind.ValueOf(form)).Set("equation", bind.ValueOf(equation)), err
}

func localTerms(ctx context.Context, v SelmerValue, method string) (runtime.Value, error) {
	terms, err := termsOn(ctx, v.S, method)
	if err != nil {
		return nil, err
	}
	byPrime := new(runtime.Map)
	for _, term := range terms {
		matrix := algebra.FpMatrixValue(v.S.P, term.Matrix, v.S.Dim())
		if err := byPrime.Set(runtime.NewInt(term.Place.Number()), matrix); err != nil {
			return nil, err
		}
	}
	return byPrime, nil
}

func termsOn(ctx context.Context, s *cohom.Selmer, method string) ([]pairing.Term, error) {
	if s.H.OverQ() && s.H.Isogeny == nil {
		if _, err := pairingOn(ctx, s, method); err != nil {
			return nil, err
		}
		return (&twodescent.Selmer{Selmer: s}).Terms(ctx)
	}
	if err := onlyIsogeniesOverQ(s.H); err != nil {
		return nil, err
	}
	table, err := pairing.OnGroup(ctx, s, pairing.Method(method))
	if err != nil {
		return nil, err
	}
	return table.Terms, nil
}

func torsionCohomology(ctx context.Context, e *ec.Curve, p int) (pairGroupValue, error) {
	isogenies, err := e.Isogenies(ctx, p)
	if err != nil {
		return pairGroupValue{}, err
	}
	if len(isogenies) == 0 {
		return pairGroupValue{}, fault.New(fault.Unsupported, "H^1(Q, E[%d]) as a group of its own needs an isogeny of that degree, and %s has none", p, e)
	}
	h, err := cohom.OfIsogeny(ctx, isogenies[0])
	if err != nil {
		return pairGroupValue{}, err
	}
	f, err := lift.FibreOf(ctx, h.Dual)
	return pairGroupValue{f}, err
}

func localisePair(ctx context.Context, b pairValue, p *big.Int) ([]localClassValue, error) {
	at, err := localPairsAt(ctx, b.c.Fibre, p)
	if err != nil {
		return nil, err
	}
	atS, errS := classesOf(at.AtS.Powers).of(ctx, b.c.A)
	atT, errT := classesOf(at.AtT).of(ctx, b.c.B)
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
	powers, err := dual.Powers(ctx, local.Numbered(p))
	if err != nil {
		return localClassValue{}, err
	}
	return classesOf(powers).of(ctx, dual.Project(differences[0]))
}

func localPairing(ctx context.Context, xi localClassValue, c cohom.Class) (int, error) {
	f, err := lift.FibreOf(ctx, c.Group)
	if err != nil {
		return 0, err
	}
	if xi.at[0].P != f.H.P || !xi.field().Equal(f.H.Dual.Field()) {
		return 0, fault.New(fault.Value, "xi must be a local class of the dual group, in %s", f.H.Dual.Ambient())
	}
	return pairing.Local(ctx, f, xi.place(), xi.rep, c.Rep())
}

func splitDescent(ctx context.Context, t *big.Rat, p int) (runtime.Value, error) {
	d, err := splittorsion.Of(ctx, nf.Rat(t), p)
	if err != nil {
		return nil, err
	}
	return new(runtime.Record).Set("curve", bind.ValueOf(d.Curve)).Set("P", bind.ValueOf(d.P)).Set("Q", bind.ValueOf(d.Q)).Set("R", bind.ValueOf(d.R)).
		Set("mu", runtime.Int(d.Mu)).Set("constant", runtime.Int(d.Constant)).Set("full", runtime.Int(d.Full)), nil
}
