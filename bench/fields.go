package main

import "fmt"

func init() {
	// Each list is written so that both languages read it, with a for the generator and n for the member.
	for _, row := range []struct {
		name, field, ainvs string
		count              int
	}{
		{"Q(sqrt 5), small curves", "x^2 - x - 1", "[0, 0, 1, a, n + a]", 40},
		{"Q(sqrt -23), larger curves", "x^2 - x + 6", "[1, 0, 0, 30*a + 7, 100*n + 11*a]", 10},
		{"A cubic field", "x^3 - x^2 + 1", "[0, a, 1, a^2, n + a]", 20},
		{"A quartic field", "x^4 - 4*x^2 + 2", "[1, 0, a, a^2, n]", 6},
		{"Q(sqrt 5), with a point of order 2", "x^2 - x - 1", "[0, 31*n + a, 0, 170*a + n, 0]", 40},
	} {
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Number fields: %s: %d 2-Selmer groups", row.name, row.count), "bnfinit alone",
			script(fmt.Sprintf(`a = field(%s, "a").gen; print(len([selmer(curve(%s), 2).dim for n in 1..%d]), "done")`, row.field, row.ainvs, row.count), "done"),
			// The peer finds the class group of each field of the cubic algebra, on a reduced polynomial.
			gp(fmt.Sprintf(`K = bnfinit(subst(%s, x, y), 1); a = Mod(y, K.pol); for(n = 1, %d, E = ellinit(%s); `+
				`foreach(nffactor(K, x^3 + E.b2*x^2 + 8*E.b4*x + 16*E.b6)[, 1], f, if(poldegree(f) > 1, bnfinit(polredbest(rnfequation(K, f)), 1)))); print("do", "ne")`,
				row.field, row.count, row.ainvs), "done"),
		})
	}
}
