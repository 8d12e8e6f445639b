package descents

import (
	"cmp"
	"context"
	"fmt"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/models"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/fourdescent"
	"desc/internal/descent/fourpairing"
	"desc/internal/descent/twodescent"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
	"desc/runtime"
)

// FourDescent declares the descents that give pairs of quadrics.
func FourDescent() bind.Subject {
	return bind.Subject{Title: "4-descent", Intro: "See [Pairs of quadrics and 4-descent](two-descent.md#pairs-of-quadrics-and-4-descent).", Types: []bind.TypeHelp{
		fourAttrs.Describe("4-descent", "A list of pairs of quadrics, each made when it is first used. It has `len`, `D[i]`, slices and loops."),
	}, Builtins: []bind.Builtin{{
		Sig: "four_descent(E, modulo = [])", Help: "The minimised, reduced 4-coverings of E: one pair of quadrics for each two opposite classes of order 4 " +
			"in the 4-Selmer group. Given points, it leaves out what they and the torsion explain, on whatever basis they come.",
		Example: "E = curve([0, 1, 1, -2, 0]); [len(four_descent(E)), len(four_descent(E, modulo: [point(E, 0, 0)]))]", Output: "[6, 1]",
		Run: bind.Fn2(descendByFour),
	}, {
		Sig: "four_descent(C, modulo = [])", Help: "The everywhere locally soluble 4-coverings above a quartic. Each rational point of the quartic comes from one, " +
			"up to translation by a point of order 2, or by twice a given point of its Jacobian. So an empty list proves that it has none.",
		Example: "[len(four_descent(quartic([-11, 112, -6, -16, 41]))), len(four_descent(quartic(2*x^4 - 34)))]", Output: "[1, 0]",
		Run: bind.Fn2(descendOnQuartic),
	}, {
		Sig: "cassels_tate(C, c)", Help: "The pairing, 0 or 1, of an everywhere locally soluble pair of quadrics with a class of the 2-Selmer group of its Jacobian. " +
			"The value 1 proves that neither has a rational point.",
		Example: "E = curve([1, 1, 1, -896670, -327184905]); C = four_descent(E, modulo: E.torsion.generators)[1]; max(cassels_tate(C, c) for c in selmer(E, 2).basis)", Output: "1",
		Run: bind.Fn2(pairWithFour),
	}, {
		Sig: "cassels_tate(C, D)", Help: "The same for a pair of quadrics C and a quartic D.",
		Example: "[C] = four_descent(curve([0, 0, 1, -1, 0])); cassels_tate(C, C.quartic)", Output: "0",
		Run: bind.Fn2(pairWithQuartic),
	}}}
}

func descendByFour(ctx context.Context, e *ec.Curve, modulo []runtime.Value) (v fourValue, err error) {
	if err := e.OverQ(); err != nil {
		return v, err
	}
	points, err := curves.RationalPointsOn(ctx, e, modulo)
	if err != nil {
		return v, err
	}
	d, err := fourdescent.Of(ctx, e, points)
	if err != nil {
		return v, err
	}
	return listPairs(ctx, d.Count, d.Covering, e, d.Selmer.Assumes)
}

func descendOnQuartic(ctx context.Context, q *quartic.Quartic, modulo []runtime.Value) (v fourValue, err error) {
	e, err := models.JacobianModel(ctx, q)
	if err != nil {
		return v, err
	}
	points, err := curves.RationalPointsOn(ctx, e, modulo)
	if err != nil {
		return v, err
	}
	if points, err = fourdescent.Saturated(ctx, e, points); err != nil {
		return v, err
	}
	if q, err = quartic.Covering(ctx, q.G, e); err != nil {
		return v, err
	}
	if q, err = model.Small(ctx, q); err != nil {
		return v, err
	}
	f, err := fourdescent.Above(ctx, q, points)
	if err != nil {
		return v, err
	}
	return listPairs(ctx, f.Count, f.Covering, e, f.Assumes)
}

func pairWithFour(ctx context.Context, c *quadrics.Covering, class cohom.Class) (int, error) {
	if class.Group.Isogeny != nil {
		return 0, fault.New(fault.Value, "a pair of quadrics pairs with a class of a 2-Selmer group, not of an isogeny")
	}
	s, err := twodescent.SelmerOf(ctx, class.Group.Model.From)
	if err != nil {
		return 0, err
	}
	coordinates, ok, err := s.Coordinates(ctx, class)
	if !ok {
		return 0, cmp.Or(err, fault.New(fault.Value, "%.200s is not in the 2-Selmer group of %s", class, s.Curve))
	}
	if class, err = s.Element(ctx, coordinates); err != nil {
		return 0, err
	}
	row, err := fourpairing.Row(ctx, c, s.H, []cohom.Class{class})
	if err != nil {
		return 0, err
	}
	return row[0], nil
}

func pairWithQuartic(ctx context.Context, c *quadrics.Covering, q *quartic.Quartic) (int, error) {
	if _, err := model.ToJacobian(ctx, c.Curve, q); err != nil {
		return 0, fault.New(fault.Value, "%.200s and %.200s do not cover the same curve", c, q)
	}
	if places, err := q.Obstructions(ctx); err != nil {
		return 0, err
	} else if len(places) > 0 {
		return 0, fault.New(fault.Value, "%.200s is not in the 2-Selmer group: it has no point over %s", q, places[0].Completion())
	}
	h, err := cohom.OfTwo(ctx, c.Curve)
	if err != nil {
		return 0, err
	}
	if q, err = quartic.Covering(ctx, q.G, c.Curve); err != nil {
		return 0, err
	}
	return pairWithFour(ctx, c, twodescent.ClassOf(h, q))
}

func listPairs(ctx context.Context, count int, pair func(context.Context, int) (*quadrics.Covering, error), e *ec.Curve, assumes hypothesis.Set) (fourValue, error) {
	list, err := coveringList{count: count, assumes: assumes, text: fmt.Sprintf("%d pairs of quadrics that cover %s", count, e),
		item: func(ctx context.Context, i int) (runtime.Value, error) {
			c, err := pair(ctx, i)
			return models.PairValue{C: c}, err
		}}.spelledOut(ctx)
	return fourValue{list}, err
}

// fourValue is the list of the coverings of a 4-descent.
type fourValue struct{ coveringList }

var fourAttrs = bind.Attrs[fourValue]{
	bind.Attr("assumes", "The hypotheses under which the list is complete.", func(v fourValue) []string { return v.assumes }),
}

func (fourValue) Type() string             { return "4-descent" }
func (v fourValue) Fields() runtime.Fields { return fourAttrs.Of(v) }
