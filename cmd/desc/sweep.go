package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"desc/internal/descent/cubicdescent"
	"desc/internal/sweep"
)

var sweepCommand = command{
	name: "sweep", operands: "FAMILY --s A..B --t C..D --min-rank R --out FILE", summary: "Search a family for curves of high rank",
	setup: func(flags *flag.FlagSet) action {
		s := &sweeper{stage: newStage(flags), scoring: sweep.Scoring{Keep: 0.001}}
		flags.Func("s", "run s through the range `A..B`", parsePair((*[2]int)(&s.box.S), "..", "a range such as -100..100"))
		flags.Func("t", "run t through the range `C..D`", parsePair((*[2]int)(&s.box.T), "..", "a range such as 1..100"))
		flags.IntVar(&s.box.MinRank, "min-rank", 0, "keep the curves whose rank may be at least `R`")
		flags.BoolVar(&s.box.TwoDescent, "two-descent", false, "also try the full descents on curves that have isogenies")
		flags.BoolVar(&s.scored, "score", false, "keep only the pairs with the best Mestre-Nagao sums, which is a heuristic")
		flags.Func("keep", "with --score, keep about this `FRACTION` of the pairs; 0.001 by default", parseFraction(&s.scoring.Keep))
		flags.IntVar(&s.scoring.Primes, "score-primes", 0, "with --score, sum over the primes below `B`; 4096 by default, or 16384 in a large box")
		return s.run
	},
}

var mergeCommand = command{
	name: "merge", operands: "SHARD... --out FILE", summary: "Join the shards of a sweep, of its second stage, or of a sieve",
	setup: func(flags *flag.FlagSet) action {
		out := flags.String("out", "", "write the whole to `FILE`")
		return func(ctx context.Context, _ *options, paths []string) error {
			if *out == "" || len(paths) == 0 {
				return usagef("merge needs the files of all the shards, and --out FILE")
			}
			if cubicdescent.IsRelationsFile(paths[0]) {
				return mergeRelations(ctx, paths, *out)
			}
			summary, err := sweep.Merge(paths, *out)
			if err != nil {
				return err
			}
			return output(summary.String())
		}
	},
}

// sweeper is one run of desc sweep.
type sweeper struct {
	*stage
	box     sweep.Parameters
	scored  bool
	scoring sweep.Scoring
}

// parseFraction reads 0.001, 1e-3, 1/1000 or 0.1%.
func parseFraction(fraction *float64) func(string) error {
	return func(text string) error {
		if percentage, ok := strings.CutSuffix(text, "%"); ok {
			text = percentage + "e-2"
		}
		top, bottom, found := strings.Cut(text, "/")
		if !found {
			bottom = "1"
		}
		a, errA := strconv.ParseFloat(top, 64)
		b, errB := strconv.ParseFloat(bottom, 64)
		if errA != nil || errB != nil {
			return errors.New("expected a fraction such as 0.001, 1/1000 or 0.1%")
		}
		*fraction = a / b
		return nil
	}
}

func (s *sweeper) run(ctx context.Context, opts *options, operands []string) error {
	if len(operands) != 1 {
		return usagef("sweep needs one family: %s, or a .desc file", strings.Join(sweep.Names, ", "))
	}
	if err := s.check("sweep", "s", "t", "min-rank", "out"); err != nil {
		return err
	}
	if !s.scored && (s.given("keep") || s.given("score-primes")) {
		return usagef("--keep and --score-primes go with --score")
	}
	family, err := loadFamily(ctx, opts, operands[0])
	if err != nil {
		return err
	}
	w := &sweep.Sweep{Parameters: s.box, Runner: s.runner(opts, "pairs"), Family: family}
	w.Parameters.Family, w.Digest, w.Surface, w.Shard = family.Name, family.Digest, family.Surface, s.shard
	w.TwoDescent = w.TwoDescent || family.NeedsTwoDescent()
	if s.scored {
		w.Score = &s.scoring
		if !s.given("score-primes") {
			w.ChoosePrimes()
		}
	}
	w.Width = family.ChunkWidth(w.Score)
	if err := w.Validate(); err != nil {
		return usagef("%v", err)
	}
	if s.given("slurm") {
		if err := s.checkShards(ctx, w); err != nil {
			return s.finish(ctx, opts, nil, err)
		}
		return s.submit(ctx, opts, s.arguments(), operands[0])
	}
	summary, err := w.Run(ctx, s.out)
	return s.finish(ctx, opts, summary, err)
}

// checkShards refuses, before anything is submitted, a script that cannot work and shards of another family.
func (s *sweeper) checkShards(ctx context.Context, w *sweep.Sweep) error {
	err := w.Check(ctx)
	for i := 1; i <= min(s.cluster.shards, maxShards) && err == nil; i++ {
		w.Shard = [2]int{i, s.cluster.shards}
		_, err = w.Resumes(ctx, shardPrefix(s.out)+strconv.Itoa(i))
	}
	return err
}

// arguments returns the command that each shard runs.
func (s *sweeper) arguments() []string {
	args := []string{"sweep", fmt.Sprintf("--s=%d..%d", s.box.S[0], s.box.S[1]), fmt.Sprintf("--t=%d..%d", s.box.T[0], s.box.T[1]),
		fmt.Sprintf("--min-rank=%d", s.box.MinRank), fmt.Sprintf("--two-descent=%t", s.box.TwoDescent)}
	if s.scored {
		args = append(args, "--score", fmt.Sprintf("--keep=%g", s.scoring.Keep))
	}
	if s.given("score-primes") {
		args = append(args, fmt.Sprintf("--score-primes=%d", s.scoring.Primes))
	}
	return args
}
