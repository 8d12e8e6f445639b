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
	// Curves from the ICARM leaderboard, by their numbers there.
	for _, c := range []struct {
		digits, rank int
		ainvs        string
	}{
		{46, 16, "[1,-1,0,-1019402439308929,12645004805360636001409]"},                                                              // 4184
		{61, 21, "[1,1,0,-1066071946332339100860892,372888637161286783309817106150962080]"},                                         // 578
		{82, 24, "[1,0,1,-1065725121464552797358276993065048,12296003729998120618135688362808500359797284582178]"},                  // 3581
		{100, 27, "[1,0,0,-7399395255648189797319275080085394168375,239898227386207938563037636274941193287416724179122935568041]"}, // 4090
	} {
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Selmer dimension: rank %d, in a field of %d digits", c.rank, c.digits), "ell2cover",
			script("print(selmer(curve("+c.ainvs+"), 2).dim)", fmt.Sprint(c.rank)),
			gp("print(#ell2cover(ellinit("+c.ainvs+")))", fmt.Sprint(c.rank)).within(cap20),
		})
	}
}
