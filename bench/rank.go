package main

import (
	"fmt"
	"strings"
	"sync"
)

// Each class is drawn at random, and keeps the curves that ellrank settles at its default effort.
var rankClasses = []struct {
	name   string
	count  int
	curves shape
}{
	{"small coefficients", 300, generalCurves(100, 100)},
	{"a4 of 4 digits", 100, generalCurves(1e4, 1e6)},
	{"a4 of 6 digits", 30, generalCurves(1e6, 1e9)},
	{"a small point", 150, curvesThroughOrigin},
	{"Z/2", 250, curvesWithOrder2},
	{"Z/2 x Z/2", 150, func(r drawer) string {
		a, b := 2*r.within(500), 2*r.within(500)+1
		return list(0, a+b, 0, a*b, 0)
	}},
	{"y^2 = x^3 + k", 200, func(r drawer) string { return list(0, 0, 0, 0, r.within(1e4)) }},
	{"Z/3", 120, func(r drawer) string { return list(3*r.within(30)+1, 0, r.within(1e4), 0, 0) }},
	{"Z/5", 60, func(r drawer) string {
		t := r.within(1000)
		return list(1-t, -t, -t, 0, 0)
	}},
}

func ellrankOn(curves []string, then string) job {
	return gp("foreach(["+strings.Join(curves, ",")+"], a, r = ellrank(ellinit(a)); "+then+`); print("do", "ne")`, "done")
}

func init() {
	for _, class := range rankClasses {
		settled := sync.OnceValues(func() ([]string, error) {
			output, err := ellrankOn(class.curves.draw(class.count), "if(#r[4] == r[2], print(a))").output()
			return strings.Fields(strings.NewReplacer(" ", "", "done", "").Replace(output)), err
		})
		benchmarks = append(benchmarks, benchmark{fmt.Sprintf("Ranks: %d curves with %s", class.count, class.name), "ellrank",
			job{write: func() (job, error) {
				curves, err := settled()
				if err != nil {
					return job{}, err
				}
				command := []string{self, "rank", "--json", "--jobs", "1", "--file", "-"}
				return job{command: command, input: strings.Join(curves, "\n"), want: curves[len(curves)-1]}, nil
			}},
			job{write: func() (job, error) {
				curves, err := settled()
				return ellrankOn(curves, ""), err
			}},
		})
	}
	benchmarks = append(benchmarks, benchmark{"Ranks: one curve from the shell", "ellrank",
		job{command: []string{self, "rank", "--brief", "--jobs", "1", "[0,1,1,-2,0]"}, want: "2"},
		job{command: []string{"gp", "-q", "-f", "-D", "nbthreads=1"}, input: "ellrank(ellinit([0,1,1,-2,0]))\n", want: "[2, 2"},
	})
}
