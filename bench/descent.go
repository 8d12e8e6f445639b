package main

import (
	"fmt"
	"strings"
	"time"
)

// Every eighth parameter pair of van Beek's tables in 6.2 and 6.3.
const (
	z9Pairs  = "[[5, 1491], [33, 140], [144, 529], [-174, 541], [259, 1705], [-437, 660], [-630, 1063], [-700, 1181], [-704, 1665], [-849, 784], [-1000, 807]]"
	z12Pairs = "[[-408, 337], [1128, 481], [1443, 1078], [1830, 553], [-2072, 143], [2362, 1349], [2712, 1129], [2852, 1215], [3128, 2779], [3265, 2076], [-3429, 2210], [3584, 3289], [3773, 3306], [-3960, 3031], [-4115, 2484], [5693, 4866], [-7189, 1452]]"
)

const (
	eroshkin = "[1, 0, 0, -560715933702165990261993692150795879540, 5299428030171662962897867758309003693598430128674403539600]"

	// Elkies and Klagsbrun's curve of rank 15 with a point of order 3.
	rank15 = "[1, 0, 1, -107404730164187455100283304999195859754632145403, 48976939778870435455584633601954124477725966045276826839333933204370006]"
)

// Pairs a, b from van Beek 4.2, with b a norm from Q(a^(1/3)).
var normEquations = []string{
	"[70235621210581, -275004457462859405453170864819110257469526365557]",
	"[22679366817707, 35315421098556821593458619430514676482303111606]",
	"[67587097421358, -149684739697675736569074185812171]",
	"[-44425602641492, -1299644021886824591936646323481361]",
	"[85037766826631, 3843074025831131090459133934496314]",
}

const cap20 = 20 * time.Second

func init() {
	benchmarks = append(benchmarks, benchmark{
		"Z/9 and Z/12: both Selmer groups and the pairing", "ellrank",
		script(fmt.Sprintf(`import families
for E in [families.z9(s, t) for s, t in %s] + [families.z12(s, t) for s, t in %s] {
    cassels_tate(selmer(isogenies(E, 3)[1].dual))
}
print("done")`, z9Pairs, z12Pairs), "done"),
		gp(fmt.Sprintf(`%sforeach(%s, v, ellrank(z9(v[1], v[2]))); foreach(%s, v, ellrank(z12(v[1], v[2]))); print("done")`, gpFamilies, z9Pairs, z12Pairs), "done"),
	}, benchmark{
		"Eroshkin's curve: rank at most 13", "ellrank",
		script("print(rank(curve("+eroshkin+"), search: false).upper)", "13"),
		gp("print(ellrank(ellinit("+eroshkin+"))[2])", "13").within(cap20),
	}, benchmark{
		"Z/3 record: rank at most 15", "ellrank",
		script("print(rank(curve("+rank15+"), search: false).upper)", "15"),
		gp("print(ellrank(ellinit("+rank15+"))[2])", "15").within(cap20),
	})
	list := "[" + strings.Join(normEquations, ", ") + "]"
	benchmarks = append(benchmarks, benchmark{
		fmt.Sprintf("%d norm equations over Q", len(normEquations)), "bnfisnorm",
		script("print(all(norm(solve_norm(a, b)) == b for a, b in "+list+"))", "true"),
		gp("foreach("+list+`, v, bnfisnorm(bnfinit(x^3 - v[1], 1), v[2], 0)); print("done")`, "done").within(time.Duration(len(normEquations)) * cap20),
	})
}
