package main

import (
	"fmt"
	"math/big"
	"math/rand"
	"strings"
)

// randomCubics returns short Weierstrass curves whose cubic fields have about so many digits.
func randomCubics(count, digits int) string {
	random := rand.New(rand.NewSource(int64(digits)))
	signed := func(digits int) *big.Int {
		bound := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil)
		n := new(big.Int).Rand(random, new(big.Int).Lsh(bound, 1))
		return n.Sub(n, bound)
	}
	curves := make([]string, count)
	for i := range curves {
		curves[i] = fmt.Sprintf("[0,0,1,%s,%s]", signed((digits-1)/3), signed((digits-2)/2))
	}
	return "[" + strings.Join(curves, ",") + "]"
}

func init() {
	// gp takes only the first curves, and its time is multiplied.
	for _, size := range []struct{ digits, count, sample int }{{6, 5000, 200}, {12, 2000, 100}, {18, 400, 20}, {24, 150, 6}, {30, 60, 3}} {
		curves := randomCubics(size.count, size.digits)
		peer := gp(fmt.Sprintf(`foreach(%s[1..%d], a, ell2cover(ellinit(a))); print("done")`, curves, size.sample), "done")
		peer.scale = float64(size.count) / float64(size.sample)
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Selmer dimension: %d fields of %d digits", size.count, size.digits), "ell2cover, from a sample",
			script(fmt.Sprintf("for a in %s { selmer(curve(a), 2).dim }\nprint(\"done\")", curves), "done"), peer,
		})
	}
	for _, c := range torsionFree {
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Selmer dimension: rank %d, in a field of %d digits", c.rank, c.digits), "ell2cover",
			script("print(selmer(curve("+c.ainvs+"), 2).dim)", fmt.Sprint(c.rank)),
			gp("print(#ell2cover(ellinit("+c.ainvs+")))", fmt.Sprint(c.rank)).within(cap20),
		})
	}
}
