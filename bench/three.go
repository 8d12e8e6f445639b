package main

import "fmt"

// Curves of Generic type from Cremona's tables: 4404f1, 2730m2, 5808h1, 90304l1,
// 130243c1, 220134b1, 330141a1, 440190br2 and 490105g1. Their 3-Selmer groups have dimensions 0 to 3.
const genericCurves = "[[0, 1, 0, -9, -12], [1, 0, 1, -939, -938], [0, 1, 0, -887, -30120], [0, -1, 0, -24921, 295193], [1, 1, 1, 391, -497846], [1, 1, 1, -6015, 93861], [0, -1, 1, -1149, 15389], [1, -1, 1, -13619462, -55343820139], [1, 1, 0, -25118, -55537]]"

// Generic curves of rank 3, with 13 cubics each: 70022b1, 180336cn2, 270450a2 and 440416b1.
const rankThreeCurves = "[[1, -1, 0, -517, -2603], [0, -1, 0, -9480, 358416], [1, -1, 0, -5217, -43309], [0, 1, 0, 35, -341]]"

// Curves of conductors 220595219 and 13968618578, on which the class group is most of the work.
const largerCurves = "[[0, 0, 1, -211, 1379], [1, 0, 0, -1237, 4561]]"

func init() {
	// The peer does only the first step, on the same field with the same reduced polynomial.
	classGroups := func(curves string) job {
		return gp(fmt.Sprintf(`foreach(%s, a, E = ellinit(a); bnfinit(polredbest(x^8 - 6*E.c4*x^4 - 8*E.c6*x^2 - 3*E.c4^2), 1)); print("done")`, curves), "done")
	}
	const curve681 = "[1, 1, 0, -1154, -15345]"
	benchmarks = append(benchmarks, benchmark{
		"681b1: all four cubics", "bnfinit alone",
		script("print(len([C for C in three_descent(curve("+curve681+"))]))", "4"),
		classGroups("[" + curve681 + "]"),
	}, benchmark{
		"Generic curves: the 3-Selmer group", "bnfinit alone",
		script("print([selmer(curve(a), 3).dim for a in "+genericCurves+"])", "[0, 1, 2, 2, 3, 0, 1, 1, 2]"),
		classGroups(genericCurves),
	}, benchmark{
		"Generic curves: the 3-Selmer group and all its cubics", "bnfinit alone",
		script("print(len([C for a in "+genericCurves+" for C in three_descent(curve(a))]))", "28"),
		classGroups(genericCurves),
	}, benchmark{
		"Generic curves of rank 3: the 3-Selmer group and all its cubics", "bnfinit alone",
		script("print(len([C for a in "+rankThreeCurves+" for C in three_descent(curve(a))]))", "52"),
		classGroups(rankThreeCurves),
	}, benchmark{
		"Larger Generic curves: the 3-Selmer group and all its cubics", "bnfinit alone",
		script("print(len([C for a in "+largerCurves+" for C in three_descent(curve(a))]))", "1"),
		classGroups(largerCurves),
	})
}
