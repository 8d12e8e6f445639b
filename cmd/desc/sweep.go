package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"desc/builtins"
	"desc/internal/base/fault"
	"desc/internal/rank"
	"desc/internal/sweep"
	"desc/runtime"
)

var sweepCommand = command{
	name: "sweep", operands: "FAMILY --s A..B --t C..D --min-rank R --out FILE", summary: "Search a family for curves of high rank",
	setup: func(flags *flag.FlagSet) action {
		s := &sweeper{flags: flags}
		s.Shard = [2]int{1, 1}
		flags.Func("s", "run s through the range `A..B`", parsePair((*[2]int)(&s.S), "..", "a range such as -100..100"))
		flags.Func("t", "run t through the range `C..D`", parsePair((*[2]int)(&s.T), "..", "a range such as 1..100"))
		flags.IntVar(&s.MinRank, "min-rank", 0, "keep the curves whose rank may be at least `R`")
		flags.StringVar(&s.out, "out", "", "write to `FILE`, or resume the sweep in it")
		flags.Func("shard", "do only part I of N, given as `I/N`", parsePair(&s.Shard, "/", "a shard such as 3/8"))
		flags.BoolVar(&s.TwoDescent, "two-descent", false, "also try full descents, which need class groups")
		s.CurveTimeout = 10 * time.Minute
		flags.Func("curve-timeout", "record a curve as undecided after `DURATION`", parseDuration(&s.CurveTimeout))
		flags.IntVar(&s.slurm, "slurm", 0, "submit a Slurm job array of `N` shards, and a job that merges them")
		flags.Func("sbatch", "pass `OPTION` to sbatch; may be repeated", func(option string) error {
			s.sbatch = append(s.sbatch, option)
			return nil
		})
		return s.run
	},
}

var mergeCommand = command{
	name: "merge", operands: "SHARD... --out FILE", summary: "Join the shards of a sweep",
	setup: func(flags *flag.FlagSet) action {
		out := flags.String("out", "", "write the whole sweep to `FILE`")
		return func(_ context.Context, _ *options, paths []string) error {
			if *out == "" || len(paths) == 0 {
				return usagef("merge needs the files of all the shards, and --out FILE")
			}
			counts, err := sweep.Merge(paths, *out)
			if err != nil {
				return err
			}
			return output(counts.Table())
		}
	},
}

// sweeper is one run of desc sweep.
type sweeper struct {
	sweep.Sweep
	flags  *flag.FlagSet
	out    string
	slurm  int
	sbatch []string
}

func parsePair(pair *[2]int, separator, expected string) func(string) error {
	return func(text string) error {
		first, second, found := strings.Cut(text, separator)
		if !found && separator == ".." {
			second = first
		}
		a, errA := strconv.Atoi(strings.TrimSpace(first))
		b, errB := strconv.Atoi(strings.TrimSpace(second))
		if errA != nil || errB != nil {
			return errors.New("expected " + expected)
		}
		*pair = [2]int{a, b}
		return nil
	}
}

func (s *sweeper) run(ctx context.Context, opts *options, operands []string) (err error) {
	given := map[string]bool{}
	s.flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	if len(operands) != 1 {
		return usagef("sweep needs one family: %s, or a .desc file", strings.Join(sweep.Names, ", "))
	}
	for _, name := range []string{"s", "t", "min-rank", "out"} {
		if !given[name] {
			return usagef("sweep needs --%s", name)
		}
	}
	if s.Family, err = loadFamily(ctx, opts, operands[0]); err != nil {
		return err
	}
	s.Parameters.Family, s.Digest, s.Width = s.Family.Name, s.Family.Digest, s.Family.ChunkWidth()
	switch err := s.Validate(); {
	case err != nil:
		return usagef("%v", err)
	case given["slurm"] && (given["shard"] || s.slurm < 1):
		return usagef("--slurm takes the number of shards, and no --shard")
	case given["slurm"]:
		return s.submit(ctx, opts, operands[0])
	case given["sbatch"]:
		return usagef("--sbatch goes with --slurm")
	}
	s.Jobs, s.Describe = opts.jobs, describeSurvivor
	status := opts.status()
	if status != nil {
		s.Progress = sweepProgress(status)
	}
	counts, err := s.Run(ctx, s.out)
	if status != nil {
		status("")
	}
	if err != nil {
		if ctx.Err() != nil {
			fmt.Fprintf(os.Stderr, "desc: the same command will resume the sweep in %s\n", s.out)
		}
		return err
	}
	return output(counts.Table())
}

func describeSurvivor(s, t int, r *rank.Result) (string, error) {
	whole, record := builtins.RankRecord(new(runtime.Record), r), new(runtime.Record).Set("s", runtime.Int(s)).Set("t", runtime.Int(t))
	for _, name := range []string{"ainvs", "upper", "steps", "assumes"} {
		value, _ := whole.Field(context.Background(), name)
		if value == nil {
			return "", fault.New(fault.Internal, "a rank has no field %s", name)
		}
		record.Set(name, value)
	}
	return runtime.JSON(context.Background(), record)
}

// sweepProgress shows the rate and the time left, measured from the first report of this run.
func sweepProgress(status func(string)) func(done, total int, counts sweep.Counts) {
	var start, shown time.Time
	var firstDone, firstPairs int
	return func(done, total int, counts sweep.Counts) {
		if start.IsZero() {
			start, shown, firstDone, firstPairs = time.Now(), time.Now(), done, counts.Total()
		}
		if time.Since(shown) < 250*time.Millisecond {
			return
		}
		shown = time.Now()
		elapsed := shown.Sub(start)
		left := time.Duration(min(1e18, float64(elapsed)*float64(total-done)/float64(done-firstDone))).Round(time.Second)
		status(fmt.Sprintf("%.1f%%, %.0f pairs/s, %v left, %d survivors",
			100*float64(done)/float64(total), float64(counts.Total()-firstPairs)/elapsed.Seconds(), left, counts.Survivors()))
	}
}
