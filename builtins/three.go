package builtins

import (
	"context"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/threedescent"
	"desc/runtime"
)

const curve681 = "E = curve([1, 1, 0, -1154, -15345]); "

func threeDescent() subject {
	return subject{title: "Full 3-descent", intro: "The method is described in [3-descent](three-descent.md).", conversions: []conversion{
		accepts("a 3-descent class", asThreeClass),
		produces(func(c threedescent.Class) runtime.Value { return threeClassValue{c} }),
	}, types: []typeHelp{
		threeSelmerAttrs.describe("3-Selmer group", "The 3-Selmer group of a curve. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		threeClassAttrs.describe("3-descent class", "A class of H^1(Q, E[3]), with `*`, `/`, `^`, and `==` up to cubes. The lift of an isogeny class serves as one too."),
	}, builtins: []builtin{{
		sig: "three_torsion_type(E)", help: "The image of Galois on E[3]: Generic, 2Sylow, Dihedral, Generic3Isogeny, Z/3Z-nonsplit, mu3-nonsplit, Diagonal or mu3+Z/3Z.",
		example: "three_torsion_type(curve([0, 900]))", output: `"Z/3Z-nonsplit"`,
		run: fn1(func(ctx context.Context, e *ec.Curve) (string, error) {
			t, err := threedescent.TypeOf(ctx, e)
			return string(t), err
		}),
	}, {
		sig: "selmer(E, n, certify = false)", help: "The n-Selmer group, for n = 2 or 3. With certify: true, class groups are proved and GRH is not assumed.",
		example: curve681 + "selmer(E, 3).dim", output: "2",
		run: fn3(func(ctx context.Context, e *ec.Curve, n int, certify bool) (runtime.Value, error) {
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
