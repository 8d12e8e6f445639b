package main

import (
	"fmt"
	"strings"
	"time"
)

// Curves of record rank from Dujella's tables, one for each of eight torsion groups.
var recordCurves = []string{
	"[0,-1,0,-509950789086030314489955920558837608,140130321779001521948352158126853977618474636223309712]",                        // rank 14
	"[0,0,0,-2901413377029475814340493444042767,60112620677766830193510638729425884294374453937874]",                               // rank 10
	"[1,0,0,-131191625735555376835902425161835407770610,9527282740506020999783481471335892905756009749531992669364100]",            // rank 9
	"[1,0,0,-41619883571924461749430110977414620,3268130612351289717098075397834416729817135226932512]",                            // rank 5
	"[1,0,0,-20720292010739233893383802,36302950298543685334430534235913526244]",                                                   // rank 3
	"[1,0,0,-112990215345279616192969388342207278250,450679052475043122152258628678943621649365601242615639716]",                   // rank 4
	"[0,0,0,-1492954291326015714936165698559783658632624300,14187300659162023085271540615477301302057757142908345146303180658000]", // rank 11
	"[1,0,0,-468312065267662447228789199795656,3900741312653255147077993282735174539118428998720]",                                 // rank 5
}

func init() {
	closes := func(curve string, rank int) job {
		return job{command: []string{self, "rank", "--jobs", "1", curve}, want: fmt.Sprintf("rank = %d for", rank)}
	}
	ellrank := func(curves ...string) job {
		return gp("foreach(["+strings.Join(curves, ",")+`], a, ellrank(ellinit(a), 2)); print("done")`, "done")
	}
	const (
		rank13 = "[1,0,0,-560715933702165990261993692150795879540,5299428030171662962897867758309003693598430128674403539600]"
		rank15 = "[1,0,1,-107404730164187455100283304999195859754632145403,48976939778870435455584633601954124477725966045276826839333933204370006]"
	)
	all := fmt.Sprintf("for a in [%s] { r = rank(curve(a)); assert r.lower == r.upper }\nprint(\"done\")", strings.Join(recordCurves, ", "))
	benchmarks = append(benchmarks, benchmark{
		"Points: Eroshkin's curve has rank 13", "ellrank(E, 2)", closes(rank13, 13), ellrank(rank13).within(20 * time.Second),
	}, benchmark{
		"Points: Elkies and Klagsbrun's curve with Z/3 has rank 15", "ellrank(E, 2)", closes(rank15, 15), ellrank(rank15).within(20 * time.Second),
	}, benchmark{
		"Points: the ranks of 8 record curves", "ellrank(E, 2)", script(all, "done"), ellrank(recordCurves...),
	})
}
