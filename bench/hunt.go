package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// sumSample is gp's Mestre-Nagao sum below 1024 on a few pairs of a box, with its time scaled to the box.
func sumSample(family string, pairs float64) job {
	const size = 2000
	sample := gp(fmt.Sprintf(`%sP = primes([5, 1024]); localprec(19);
for(i = 1, %d, s = 1 + 7919*i; t = 1 + 541*i %% 1000; E = %s; sum(k = 1, #P, log(1. + (1 - ellap(E, P[k]))/P[k]))); print("done")`,
		gpFamilies, size, family), "done")
	sample.scale = pairs / size
	return sample
}

// afterSweep is a command that reads the file of a sweep.
func afterSweep(sweep, command, want string) job {
	first := sweepJob(1, "%s", sweep)
	command = strings.ReplaceAll(command, "FILE", filepath.Join(scratch, "sweep.jsonl"))
	return job{command: strings.Fields(self + " " + command + " --jobs 1"), want: want, before: &first}
}

func init() {
	const box, peer = "--s -500000..499999 --t 1..1000 --score --score-primes 4096 --keep 1e-6", "a sum below 1024 in gp, from a sample"
	script := filepath.Join(scratch, "family.desc")
	save := job{command: []string{self, "-e", fmt.Sprintf(`write_text(%q, "import surfaces; family = surfaces.z4_rank4()")`, script)}}
	surface := sweepJob(1, "%s %s --min-rank 12", script, box)
	surface.before = &save
	const z4 = "tate((8*s - t)*(32*s + 7*t), 8*t*(s + t)*(15*s - 8*t)*(31*s - 7*t), (8*s - t)*(32*s + 7*t))"
	benchmarks = append(benchmarks,
		benchmark{"Score: 10^9 pairs of z9", peer, sweepJob(1, "z9 %s --min-rank 5", box), sumSample("z9(s, t)", 1e9)},
		benchmark{"Score: 10^9 pairs of a curve over Q(t)", peer, surface, sumSample(z4, 1e9)},
	)
	for _, sweep := range []string{"z5 --s 1..100 --t 1..30 --min-rank 3", "z2x4 --s 1..300 --t 300..330 --min-rank 3"} {
		benchmarks = append(benchmarks, benchmark{
			"Settle: the survivors of " + sweep, "desc rank on the same curves",
			afterSweep(sweep, "settle FILE --out FILE.ranks", "rank = 3"), afterSweep(sweep, "rank --json --file FILE", `"lower":3`),
		})
	}
}
