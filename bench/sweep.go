package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// scratch is a folder for output files, which main removes.
var scratch = filepath.Join(os.TempDir(), fmt.Sprintf("desc-bench-%d", os.Getpid()))

// emptyScratch keeps a sweep from resuming an earlier one.
func emptyScratch() error {
	if err := os.RemoveAll(scratch); err != nil {
		return err
	}
	return os.Mkdir(scratch, 0o700)
}

// On one core the time is CPU time, which counts what the garbage collector does on a spare core.
func sweepJob(jobs, lastRow int) job {
	out := filepath.Join(scratch, "sweep.jsonl")
	return job{command: []string{self, "sweep", "z9", "--s", "-1600..1600", "--t", fmt.Sprintf("1001..%d", lastRow), "--min-rank", "4",
		"--jobs", fmt.Sprint(jobs), "--out", out}, want: "survivors", wall: jobs > 1}
}

func init() {
	// ellrank gets every 640th of the same pairs. As in the sweep, those that are not coprime cost nothing.
	sample := gp(gpFamilies+`forstep(i = 0, 32009, 640, my(s = i % 3201 - 1600, t = 1001 + i \ 3201); if(gcd(s, t) == 1, ellrank(z9(s, t)))); print("done")`, "done")
	sample.scale = 32010.0 / 51
	benchmarks = append(benchmarks,
		benchmark{"Sweep: 32010 pairs of Z/9", "ellrank, from a sample", sweepJob(1, 1010), sample},
		benchmark{"Sweep: 96030 pairs on two cores, elapsed", "desc on one core", sweepJob(2, 1030), sweepJob(1, 1030)},
		benchmark{"Sweep: 9603 pairs, for memory", "desc on ten times as many", sweepJob(1, 1003), sweepJob(1, 1030)},
	)
}
