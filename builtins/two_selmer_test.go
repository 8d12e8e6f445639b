package builtins

import "testing"

// The curves have no point of order 2, one, and three. The second model is not minimal.
func TestTheLocalSideOfATwoSelmerGroup(t *testing.T) {
	for _, ainvs := range []string{"[0, -1, 1, -929, -10595]", "[0, 0, 0, 17/16, 0]", "[0, 0, 0, -289, 0]"} {
		for _, claim := range []string{
			"M = cassels_tate(S); M.rank == 2 and sum(values(local_terms(S))) == M",
			"all(local_point(c, p).image == [localise(c, p)] for c in S for p in [2, 3, 17])",
			// The class of a point is that of x - t, and that x is exact.
			"all(localise(c, 17) == localise(S.cohomology.class(f(local_point(c, 17).x)), 17) for c in S.basis)",
			"S.dim == len(S.basis) and S == selmer(E, 2) and S.basis[1] in S and len([c for c in S]) == 2^S.dim",
		} {
			setting := "E = curve(" + ainvs + "); S = selmer(E, 2); f = u -> (u - S.field.gen) * norm(u - S.field.gen); "
			if got := evaluate(t.Context(), Predeclared(), setting+claim); got != "true" {
				t.Errorf("for %s, %s\ngives %s", ainvs, claim, got)
			}
		}
	}
}

func TestALargeTwoSelmerGroupHasItsDimensionAlone(t *testing.T) {
	// Mestre's curve of rank 15.
	script := `S = selmer(curve([1, 0, 0, -209811944511283096494753999485, 26653992551590286206010035905960909459942897]), 2)
		[S.dim, S.assumes]`
	if got := evaluate(t.Context(), Predeclared(), script); got != `[15, ["GRH"]]` {
		t.Errorf("got %s", got)
	}
}
