package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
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

// The standard module families, for gp.
const gpFamilies = `tate(a1, b, k) = ellinit([a1, b, b*k, 0, 0]);
z1(s, t) = ellinit([s, t]);
z2(s, t) = ellinit([0, s, 0, t, 0]);
z3(s, t) = ellinit([t, 0, s*t^2, 0, 0]);
z4(s, t) = tate(t, -s*t, t);
z5(s, t) = tate(t - s, -s*t, t);
z6(s, t) = tate(t - s, -s*(s + t), t);
z7(s, t) = tate(t^2 + s*t - s^2, s^2*t*(t - s), t^2);
z8(s, t) = tate(-2*s^2 + 4*s*t - t^2, s^2*(t - s)*(2*s - t), s*t);
z9(s, t) = tate(t^3 + s^2*t - s^3, s^2*t*(t - s)*(s^2 - s*t + t^2), t^3);
z10(s, t) = tate(2*s^3 - 2*s^2*t - 2*s*t^2 + t^3, s^3*t*(t - s)*(2*s - t), t*(s^2 - 3*s*t + t^2));
z12(s, t) = tate(s^4 + 2*s^3*t + 2*s^2*t^2 + 2*s*t^3 - t^4, -s*t^2*(s + t)*(s^2 + t^2)*(s^2 + s*t + t^2), t^3*(s - t));
z2x2(s, t) = ellinit([0, s + t, 0, s*t, 0]);
z2x4(s, t) = z2x2(s^2, t^2);
z2x6(s, t) = z2x2(s^3*(s + 2*t), t^3*(2*s + t));
z2x8(s, t) = z2x4((s^2 - t^2)^2, (2*s*t)^2);
`

// On one core the time is CPU time, which counts what the garbage collector does on a spare core.
func sweepJob(jobs int, format string, args ...any) job {
	flags := fmt.Sprintf("sweep %s --jobs %d --out", fmt.Sprintf(format, args...), jobs)
	return job{command: append(strings.Fields(self+" "+flags), filepath.Join(scratch, "sweep.jsonl")), want: "survivors", wall: jobs > 1}
}

// ellrankSample is ellrank on a few pairs, spread over 1 <= s <= width and the rows from t = 2001, with its time scaled to the box.
func ellrankSample(family string, width, rows, size int) job {
	sample := gp(fmt.Sprintf(`%sfor(i = 1, %d, ellrank(%s(1 + 7919*i %% %d, 2001 + 541*i %% %d))); print("done")`, gpFamilies, size, family, width, rows), "done")
	sample.scale = float64(width*rows) / float64(size)
	return sample
}

func init() {
	// The rank sought is one more than the record for the torsion group, but at most 7. Many curves of z2x8 survive
	// at that rank, so it has a second row. With s below t/2, few pairs give the same curve.
	for _, family := range []struct {
		name          string
		minRank, rows int
	}{
		{"z2", 7, 100}, {"z3", 7, 100}, {"z4", 7, 100}, {"z5", 7, 100}, {"z6", 7, 100}, {"z7", 7, 20}, {"z8", 7, 50}, {"z9", 5, 50}, {"z10", 5, 20}, {"z12", 5, 20},
		{"z2x2", 7, 100}, {"z2x4", 7, 100}, {"z2x6", 7, 50}, {"z2x8", 4, 4}, {"z2x8", 5, 20},
	} {
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Sweep: %d pairs of %s, for rank %d", 1000*family.rows, family.name, family.minRank), "ellrank, from a sample",
			sweepJob(1, "%s --s 1..1000 --t 2001..%d --min-rank %d", family.name, 2000+family.rows, family.minRank), ellrankSample(family.name, 1000, family.rows, 24),
		})
	}
	// One shard in N is a fair sample of van Beek's box.
	box := func(jobs, shards int) job {
		return sweepJob(jobs, "z9 --s -1600..1600 --t 1..2000 --min-rank 4 --shard 1/%d", shards)
	}
	benchmarks = append(benchmarks,
		benchmark{"Sweep: 200 pairs of z1, for rank 7", "ellrank, from a sample", sweepJob(1, "z1 --s 1..100 --t 2001..2002 --min-rank 7"), ellrankSample("z1", 100, 2, 24)},
		benchmark{"Sweep: 10^6 pairs of z1 by score, for rank 7", "ellrank, from a sample",
			sweepJob(1, "z1 --s 1..5000 --t 2001..2200 --min-rank 7 --score"), ellrankSample("z1", 5000, 200, 24)},
		benchmark{"Sweep: 1/40 of the Z/9 box on two cores, elapsed", "desc on one core", box(2, 40), box(1, 40)},
		benchmark{"Sweep: 1/400 of the Z/9 box, for memory", "desc on ten times as many", box(1, 400), box(1, 40)},
	)
}
