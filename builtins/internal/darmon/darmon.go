// Package darmon holds the builtins for the Mazur-Tate pairing and Darmon's theta element.
package darmon

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/darmon/groupring"
	"desc/internal/darmon/heegner"
	"desc/internal/darmon/mazurtate"
	"desc/internal/numbers/qform"
	"desc/runtime"
)

func DarmonConjecture() bind.Subject {
	return bind.Subject{Title: "The Mazur-Tate pairing and Darmon's theta element", Intro: "The conventions and hypotheses are in [Darmon's conjecture](mazur-tate.md).", Conversions: []bind.Conversion{
		bind.Produces(func(e groupring.Element) runtime.Value { return groupRingValue{e} }),
		bind.Produces(func(t groupring.Term) runtime.Value { return gradedTermValue{t} }),
	}, Types: []bind.TypeHelp{
		mazurTateAttrs.Describe("Mazur-Tate pairing", "The arithmetic side of Darmon's conjecture."),
		groupRingAttrs.Describe("group ring element", "An element of Z[G] for a form class group G. I is the augmentation ideal."),
		gradedTermAttrs.Describe("graded term", "An element of I^n/I^(n+1), as a polynomial in s1 - 1, s2 - 1, ... for the generators of G. "+
			"It has `+`, `-`, `*`, `^`, `==` and multiples by integers."),
	}, Builtins: []bind.Builtin{{
		Sig: "mazur_tate(E, D0, f, points = nil, generators = nil)", Help: "The Mazur-Tate pairing of E(K) with E_f(K), for K = Q(sqrt(D0)), with values in the wide " +
			"class group of discriminant D0 f^2. A basis of E(K) and generators of the narrow class group may be given.",
		Example: "M = mazur_tate(curve([0, 0, -1, -1, 0]), 12, 607); [M.class_group.invariants, M.index, M.cokernel]", Output: "[[38, 2], 40960, 9]",
		Run: bind.Fn5(mazurTate),
	}, {
		Sig: "heegner_form(E, D0, f, F)", Help: "A Heegner form in the narrow class of the form F, of discriminant D0 f^2.",
		Example: "heegner_form(curve([0, 0, -1, -1, 0]), 12, 1, [1, 2, -2])", Output: "(4033, 3804, 897)",
		Run: ofHeegnerClass(func(_ context.Context, h *heegner.Pair, f qform.Form) (qform.Form, error) { return h.Form(f) }),
	}, {
		Sig: "heegner_cycle(E, D0, f, F)", Help: "The period alpha of the Heegner cycle in the narrow class of F, as the integers [a, b] with " +
			"2 alpha = a omega1 + i b omega2, where omega1 and i omega2 are the least real and imaginary periods.",
		Example: "heegner_cycle(curve([0, -1, 1, -10, -20]), 5, 1, [1, 1, -1])", Output: "[-2, 0]",
		Run: ofHeegnerClass(func(ctx context.Context, h *heegner.Pair, f qform.Form) ([]int, error) {
			alpha, err := h.Cycle(ctx, f)
			return []int{alpha.Plus, alpha.Minus}, err
		}),
	}, {
		Sig: "darmon_theta(E, D0, f, sign = 1, generators = nil)", Help: "The element theta_D of the group ring of the narrow class group. Its coefficients are " +
			"the a of heegner_cycle, or for sign -1 the b. E may have any rank, and f is squarefree.",
		Example: "darmon_theta(curve([0, 0, -1, -1, 0]), 12, 607, generators: [[-1034, 2066, 37], [3, 2100, -949]]).leading_term", Output: "8*(s1 - 1)",
		Run: bind.Fn5(darmonTheta),
	}, {
		Sig: "group_ring_element(G, coeffs)", Help: "The element of Z[G] with a coefficient for each class, in the order in which a loop runs through G.",
		Example: "group_ring_element(form_class_group(-23), [1, -2, 1]).leading_term", Output: "(s1 - 1)^2",
		Run: bind.Fn2(groupRingElement),
	}}}
}

func ofHeegnerClass[R any](read func(context.Context, *heegner.Pair, qform.Form) (R, error)) bind.Implementation {
	return bind.Fn4(func(ctx context.Context, e *ec.Curve, d0, f *big.Int, class qform.Form) (result R, err error) {
		h, err := heegner.NewPair(ctx, e, d0, f)
		if err == nil {
			err = class.HasDisc(h.D)
		}
		if err != nil {
			return result, err
		}
		return read(ctx, h, class)
	})
}

func darmonTheta(ctx context.Context, e *ec.Curve, d0, f *big.Int, sign int, generators []qform.Form) (theta groupring.Element, err error) {
	if sign != 1 && sign != -1 {
		return theta, fault.New(fault.Value, "the sign must be 1 or -1, not %d", sign)
	}
	h, err := heegner.NewPair(ctx, e, d0, f)
	if err != nil {
		return theta, err
	}
	g, err := numbers.FormClassGroup(ctx, h.D, true, generators)
	if err != nil {
		return theta, err
	}
	plus, minus, err := h.Theta(ctx, g)
	if sign < 0 {
		return minus, err
	}
	return plus, err
}

func mazurTate(ctx context.Context, e *ec.Curve, d0, f *big.Int, points []runtime.Value, generators []qform.Form) (mazurTateValue, error) {
	opts := mazurtate.Options{Generators: generators}
	for _, v := range points {
		p, err := curves.PointOn(ctx, e, v)
		if err != nil {
			return mazurTateValue{}, err
		}
		opts.Points = append(opts.Points, p)
	}
	d, err := mazurtate.New(ctx, e, d0, f, opts)
	return mazurTateValue{d}, err
}

type mazurTateValue struct{ d *mazurtate.Data }

var mazurTateAttrs = bind.Attrs[mazurTateValue]{
	bind.Attr("class_group", "The narrow class group G_D. Its `.wide` holds the values of the pairing.", func(v mazurTateValue) *qform.Group { return v.d.Narrow }),
	bind.Attr("field", "The field K.", func(v mazurTateValue) *nf.Field { return v.d.Field.Root.Field() }),
	bind.Attr("rank", "The rank r of E(K), twice that of E(Q).", func(v mazurTateValue) int { return len(v.d.Basis) }),
	bind.Attr("points", "The basis P_i of E(K).", mazurTateValue.points),
	bind.Attr("kernel", "The basis Q_j of E_f(K), as rows of coefficients on the points, in Hermite form.", func(v mazurTateValue) [][]int { return v.d.Kernel }),
	bind.Attr("index", "The index of E_f(K) in E(K).", func(v mazurTateValue) int { return v.d.Index }),
	bind.Attr("residue_points", "The number of points of E over O_K/f.", func(v mazurTateValue) int { return v.d.ResiduePoints() }),
	bind.Attr("components", "The order of E/E^0(K), the product of the component groups.", func(v mazurTateValue) int { return v.d.Components() }),
	bind.Attr("cokernel", "J_D: the product of the last two, over the index.", func(v mazurTateValue) int { return v.d.Cokernel }),
	bind.Attr("matrix", "The rows of <P_i, Q_j>. Each entry is a list of exponents on the generators of the wide class group.", mazurTateValue.matrix),
	bind.Attr("regulator", "R_D, the determinant of the matrix, in I^r/I^(r+1) for the wide class group.", func(v mazurTateValue) groupring.Term { return v.d.Regulator }),
	bind.CostlyAttr("theta", "darmon_theta for the same class group and generators.", func(ctx context.Context, v mazurTateValue) (groupring.Element, error) { return v.d.Theta(ctx) }),
	bind.CostlyAttr("analytic_sha", "The order of Sha(E/K) that the conjecture of Birch and Swinnerton-Dyer predicts. It is not proved.",
		func(ctx context.Context, v mazurTateValue) (*big.Int, error) { return v.d.AnalyticSha(ctx) }),
	bind.Attr("assumes", "What the basis of E(K) rests on, or [] if it is proved.", func(v mazurTateValue) []string { return v.d.Assumes }),
	bind.MethodAttr[mazurTateValue]("pairing(P, Q)", "A form in the wide class <P, Q>. Q lies in E_f(K), and is a point or its integer coefficients on the points.", bind.Fn3(pairPoints)),
}

func (v mazurTateValue) points() []curves.PointValue {
	return curves.PointValues(v.d.Model.From, seq.Map(v.d.Basis, func(p ec.Point) ec.Point { return v.d.Model.Back(p).Map(nf.Elem.Lowest) }))
}

func (v mazurTateValue) matrix() [][][]int {
	return seq.Map(v.d.Matrix, func(row []qform.Form) [][]int { return seq.Map(row, v.d.Wide.Log) })
}

// onMinimal returns a point of E(K) on the minimal model.
func (v mazurTateValue) onMinimal(point curves.PointValue) (ec.Point, error) {
	p, err := point.On(v.d.Model.From)
	if err != nil {
		return p, err
	}
	if limit := qform.MaxBits / 8; point.Bits() > limit {
		return p, fault.New(fault.Limit, "points to be paired are limited to %d bits; give Q by its coefficients, and use linearity for P", limit)
	}
	for _, x := range point.Coordinates() {
		if k := v.d.Field.Root.Field(); !k.Contains(x.Lowest().Field()) {
			return p, fault.New(fault.Value, "the point %.200s is not defined over %s", p, algebra.FieldValue{K: k})
		}
	}
	return v.d.Model.Apply(p.Map(nf.Elem.Lowest)), nil
}

func pairPoints(ctx context.Context, v mazurTateValue, first curves.PointValue, second runtime.Value) (qform.Form, error) {
	p, err := v.onMinimal(first)
	if err != nil {
		return qform.Form{}, err
	}
	if point, ok := second.(curves.PointValue); ok {
		q, err := v.onMinimal(point)
		if err != nil {
			return qform.Form{}, err
		}
		return v.d.Pair(ctx, p, []ec.Point{q}, []int{1})
	}
	n, ok, err := bind.As[[]int](ctx, second)
	if err != nil {
		return qform.Form{}, err
	} else if !ok || len(n) != len(v.d.Basis) {
		return qform.Form{}, fault.New(fault.Type, "pairing: Q must be a point or a list of %d integers", len(v.d.Basis))
	}
	return v.d.Pair(ctx, p, v.d.Basis, n)
}

func (mazurTateValue) Type() string             { return "Mazur-Tate pairing" }
func (v mazurTateValue) Fields() runtime.Fields { return mazurTateAttrs.Of(v) }

func (v mazurTateValue) String() string {
	d := v.d
	lines := []string{
		fmt.Sprintf("D = %s*%s^2: narrow class group %s, wide %s", d.Heegner.D0, d.Heegner.F, d.Narrow, d.Wide),
		fmt.Sprintf("E(K): basis %s, where %s", bind.ValueOf(v.points()), d.Field.Root.Field().Relations()),
		fmt.Sprintf("E_f(K): basis %s, index %d, cokernel %d", bind.ValueOf(d.Kernel), d.Index, d.Cokernel),
		fmt.Sprintf("in the wide group: pairing %s, regulator %s", bind.ValueOf(v.matrix()), d.Regulator),
	}
	if !d.Assumes.Proved() {
		lines = append(lines, "assuming "+d.Assumes.String())
	}
	return strings.Join(lines, "\n")
}

func (mazurTateValue) Summary() []string {
	return []string{"class_group", "points", "kernel", "index", "cokernel", "matrix", "regulator", "assumes"}
}
