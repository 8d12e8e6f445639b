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
	"desc/internal/rank"
	"desc/internal/sweep"
	"desc/runtime"
)

// stage is what desc sweep and desc settle share: a file that can be resumed, shards, and Slurm.
type stage struct {
	sweep.Runner
	flags   *flag.FlagSet
	out     string
	shard   [2]int
	cluster cluster
}

// newShards declares the flags that desc sieve has too.
func newShards(flags *flag.FlagSet) *stage {
	s := &stage{flags: flags, shard: [2]int{1, 1}, Runner: sweep.Runner{CurveTimeout: 10 * time.Minute, Describe: describeRank}}
	flags.StringVar(&s.out, "out", "", "write to `FILE`, or resume the work in it")
	flags.Func("shard", "do only part I of N, given as `I/N`", parsePair(&s.shard, "/", "a shard such as 3/8"))
	s.cluster.declare(flags)
	return s
}

func newStage(flags *flag.FlagSet) *stage {
	s := newShards(flags)
	flags.Func("curve-timeout", "give up a curve after `DURATION`; 10m by default", parseDuration(&s.CurveTimeout))
	flags.StringVar(&s.Like, "like", "", "take the score and its cuts from the sweep in `FILE`")
	return s
}

func (s *stage) given(name string) (found bool) {
	s.flags.Visit(func(f *flag.Flag) { found = found || f.Name == name })
	return found
}

// check refuses a command line that lacks one of the named flags, or misuses those for Slurm.
func (s *stage) check(command string, required ...string) error {
	for _, name := range required {
		if !s.given(name) {
			return usagef("%s needs --%s", command, name)
		}
	}
	switch {
	case s.given("slurm") && (s.given("shard") || s.cluster.shards < 1):
		return usagef("--slurm takes the number of shards, and no --shard")
	case !s.given("slurm") && (s.given("sbatch") || s.given("sbatch-merge")):
		return usagef("--sbatch and --sbatch-merge go with --slurm")
	}
	return nil
}

// runner returns the settings for work in this process. Progress is shown as a rate of the unit.
func (s *stage) runner(opts *options, unit string) sweep.Runner {
	r := s.Runner
	if r.Jobs = opts.jobs; opts.status() != nil {
		r.Progress = stageProgress(opts.status(), unit)
	}
	return r
}

// finish prints the table of a stage, or says how to resume it.
func (s *stage) finish(ctx context.Context, opts *options, summary *sweep.Summary, err error) error {
	if opts.status() != nil {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
	if err == nil {
		return output(summary.String())
	}
	if ctx.Err() != nil {
		fmt.Fprintf(os.Stderr, "desc: the same command will resume the work in %s\n", s.out)
	}
	if mistake, ok := errors.AsType[*sweep.ScriptError](err); ok {
		fmt.Fprintf(os.Stderr, "desc: the sweep stops, because family(%d, %d) failed:\n", mistake.S, mistake.T)
		return mistake.Err
	}
	return err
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

func describeRank(r *rank.Result) (string, error) {
	return runtime.JSON(context.Background(), builtins.RankRecord(new(runtime.Record), r))
}

// stageProgress shows the rate and the time left, measured from the first report of this run.
func stageProgress(status func(string), unit string) func(done, total int, counts sweep.Counts) {
	var start, shown time.Time
	var firstDone, firstCount int
	return func(done, total int, counts sweep.Counts) {
		if start.IsZero() {
			start, shown, firstDone, firstCount = time.Now(), time.Now(), done, counts.Total()
		}
		if time.Since(shown) < 250*time.Millisecond {
			return
		}
		shown = time.Now()
		elapsed := shown.Sub(start)
		left := time.Duration(min(1e18, float64(elapsed)*float64(total-done)/float64(done-firstDone))).Round(time.Second)
		status(fmt.Sprintf("%.1f%%, %.1f %s/s, %v left, %d survivors",
			100*float64(done)/float64(total), float64(counts.Total()-firstCount)/elapsed.Seconds(), unit, left, counts.Survivors()))
	}
}
