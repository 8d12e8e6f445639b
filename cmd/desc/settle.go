package main

import (
	"context"
	"flag"
	"fmt"

	"desc/internal/base/fault"
	"desc/internal/sweep"
)

var settleCommand = command{
	name: "settle", operands: "SWEEP --out FILE", summary: "Take the survivors of a sweep through all descents and point searches",
	setup: func(flags *flag.FlagSet) action {
		s := &settler{stage: newStage(flags)}
		flags.IntVar(&s.minRank, "min-rank", 0, "leave a curve once its rank is proved to be below `R`; by default the sweep's")
		flags.IntVar(&s.effort, "effort", 0, "allow steps that take 5^`N` times as long")
		flags.BoolVar(&s.partial, "partial", false, "accept an unfinished sweep, or a lone shard")
		return s.run
	},
}

// settler is one run of desc settle.
type settler struct {
	*stage
	minRank, effort int
	partial         bool
}

func (s *settler) run(ctx context.Context, opts *options, operands []string) error {
	if len(operands) != 1 {
		return usagef("settle needs one file, made by desc sweep or by an earlier desc settle")
	}
	if err := s.check("settle", "out"); err != nil {
		return err
	}
	input, err := sweep.Read(operands[0])
	switch {
	case err != nil:
		return err
	case !s.partial && !input.Done:
		return fault.New(fault.Value, "the work in %s is unfinished; resume it, or pass --partial", operands[0])
	case !s.partial && input.Shard[1] > 1:
		return fault.New(fault.Value, "%s is one shard of %d; join them with desc merge, or pass --partial", operands[0], input.Shard[1])
	}
	w := sweep.NewSettlement(input, s.effort)
	w.Runner, w.Shard = s.runner(opts, "curves"), s.shard
	if s.given("min-rank") {
		w.MinRank = s.minRank
	}
	if err := w.Validate(); err != nil {
		return usagef("%v", err)
	}
	if s.given("slurm") {
		args := []string{"settle", fmt.Sprintf("--min-rank=%d", w.MinRank), fmt.Sprintf("--effort=%d", s.effort), fmt.Sprintf("--partial=%t", s.partial)}
		return s.submit(ctx, opts, args, operands[0])
	}
	summary, err := w.Run(ctx, s.out)
	return s.finish(ctx, opts, summary, err)
}
