package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// randomQuartics returns the coefficients of seeded quartics that pass through (1 : 1), so that they have
// points at every place, as those of a descent do.
func randomQuartics(count int) string {
	random, lists := rand.New(rand.NewPCG(1, 0)), make([]string, count)
	for i := range lists {
		coefficient := func() int { return random.IntN(2_000_001) - 1_000_000 }
		a, b, c, d, y := coefficient(), coefficient(), coefficient(), coefficient(), random.IntN(1000)
		lists[i] = fmt.Sprintf("[%d, %d, %d, %d, %d]", a, b, c, d, y*y-a-b-c-d)
	}
	return "[" + strings.Join(lists, ", ") + "]"
}

func init() {
	for exponent, count := range []int{4: 500, 5: 40, 6: 4} {
		if count == 0 {
			continue
		}
		quartics := randomQuartics(count)
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Sieve: %d quartics to height 10^%d", count, exponent), "hyperellratpoints",
			script(fmt.Sprintf("print(len([g for g in %s if len(find_points(quartic(g), 10^%d)) > 0]))", quartics, exponent), fmt.Sprint(count)),
			gp(fmt.Sprintf("print(#[g | g <- %s, #hyperellratpoints(Pol(g), 10^%d)])", quartics, exponent), fmt.Sprint(count)),
		})
	}
}
