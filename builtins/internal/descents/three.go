package descents

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/threedescent"
	"desc/runtime"
)

const curve681 = "E = curve([1, 1, 0, -1154, -15345]); "

func ThreeDescent() bind.Subject {
	return bind.Subject{Title: "Full 3-descent", Intro: "The method is described in [3-descent](three-descent.md).", Conversions: []bind.Conversion{
		bind.Accepts("a 3-descent class", asThreeClass),
		bind.Produces(func(c threedescent.Class) runtime.Value { return threeClassValue{c} }),
	}, Types: []bind.TypeHelp{
		threeSelmerAttrs.Describe("3-Selmer group", "The 3-Selmer group of a curve. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		threeClassAttrs.Describe("3-descent class", "A class of H^1(Q, E[3]), with `*`, `/`, `^`, and `==` up to cubes. The lift of an isogeny class serves as one too."),
	}, Builtins: []bind.Builtin{{
		Sig: "three_torsion_type(E)", Help: "The image of Galois on E[3]: Generic, 2Sylow, Dihedral, Generic3Isogeny, Z/3Z-nonsplit, mu3-nonsplit, Diagonal or mu3+Z/3Z.",
		Example: "three_torsion_type(curve([0, 900]))", Output: `"Z/3Z-nonsplit"`,
		Run: bind.Fn1(func(ctx context.Context, e *ec.Curve) (string, error) {
			t, err := threedescent.TypeOf(ctx, e)
			return string(t), err
		}),
	}, {
		Sig: "selmer(E, n, certify = false)", Help: "The n-Selmer group, for n = 2 or 3, and over a number field for n = 2. With certify: true, class groups are proved and GRH is not assumed.",
		Example: curve681 + "selmer(E, 3).dim", Output: "2",
		Run: bind.Fn3(func(ctx context.Context, e *ec.Curve, n int, certify bool) (runtime.Value, error) {
			switch n {
			case 2:
				return twoSelmer(ctx, e, certify)
			case 3:
				return threeSelmer(ctx, e, certify)
			}
			return nil, fault.New(fault.Unsupported, "the n-Selmer group is unsupported for n = %d: n must be 2 or 3", n)
		}),
	}}}
}
