package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"desc/builtins"
	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/runtime"
)

var rankCommand = command{
	name: "rank", operands: "CURVE... | --file PATH", summary: "Bound the rank of each curve, with proof", timesEachItem: true,
	setup: func(flags *flag.FlagSet) action {
		r := new(ranker)
		flags.BoolVar(&r.json, "json", false, "print one JSON object for each curve")
		flags.BoolVar(&r.strategy.NoSearch, "no-search", false, "look for the upper bound alone")
		flags.IntVar(&r.strategy.Effort, "effort", 0, "allow steps that take 5^`N` times as long")
		flags.Func("file", "read the curves from `PATH`, or from standard input for -", func(path string) error {
			r.files = append(r.files, path)
			return nil
		})
		flags.Func("primes", "divide discriminants by the primes `P,Q,...` before factoring them", r.addPrimes)
		return r.run
	},
}

// ranker is one run of desc rank.
type ranker struct {
	json     bool
	files    []string
	primes   []*big.Int
	strategy rank.Options
	timeout  time.Duration // for each curve
	status   func(string)  // nil if no progress is shown
}

func (r *ranker) addPrimes(list string) error {
	for word := range strings.FieldsFuncSeq(list, func(c rune) bool { return strings.ContainsRune("[], \n", c) }) {
		p, ok := new(big.Int).SetString(word, 10)
		if !ok {
			return errors.New("expected primes in decimal digits, with commas between them")
		}
		r.primes = append(r.primes, p)
	}
	return nil
}

// rankInput is a curve as it was read, with its place for messages.
type rankInput struct {
	curvetext.Entry
	place string
}

// rankOutcome has a result, an error, or both if the work was stopped.
type rankOutcome struct {
	result *rank.Result
	err    error
}

func (r *ranker) run(ctx context.Context, opts *options, operands []string) error {
	switch effort := r.strategy.Effort; {
	case effort < 0 || effort > rank.MaxEffort:
		return usagef("--effort must lie in 0..%d, not %d", rank.MaxEffort, effort)
	case len(operands) == 0 && len(r.files) == 0:
		return usagef(`rank needs a curve, such as "[0,0,1,-7,6]", or --file PATH`)
	case len(operands) > 0 && len(r.files) > 0:
		return usagef("rank takes curves or --file, not both")
	case len(operands) > 1 && !slices.ContainsFunc(operands, func(s string) bool { return strings.Trim(s, "-/,0123456789") != "" || s == "-" }):
		return usagef("put the coefficients of a curve in quotes: desc rank %q", strings.Join(operands, " "))
	}
	if err := new(arith.Primes).Supply(ctx, r.primes...); err != nil { // proves them, once for all the curves
		return err
	}
	inputs, err := r.read(operands)
	if err != nil {
		return err
	}
	r.timeout, r.status = opts.itemTimeout, opts.status()
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	outcomes := make([]chan rankOutcome, len(inputs))
	for i := range outcomes {
		outcomes[i] = make(chan rankOutcome, 1)
	}
	var taken atomic.Int64
	for range min(opts.jobs, len(inputs)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(inputs); i = int(taken.Add(1)) - 1 {
				outcomes[i] <- r.solve(ctx, inputs[i], fmt.Sprintf("curve %d of %d: ", i+1, len(inputs)))
			}
		})
	}
	var failure error
	for i, input := range inputs {
		outcome := <-outcomes[i]
		if err := r.print(ctx, input, outcome); err != nil {
			return err
		}
		if outcome.err != nil && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if outcome.result == nil {
			failure = errReported
		}
	}
	return failure
}

func (r *ranker) read(operands []string) (inputs []rankInput, err error) {
	for _, path := range r.files {
		if inputs, err = appendFile(inputs, path); err != nil {
			return nil, err
		}
	}
	for _, text := range operands {
		if text == "-" {
			if inputs, err = appendFile(inputs, text); err != nil {
				return nil, err
			}
			continue
		}
		entry := curvetext.Entry{Input: text}
		if entry.Curve, entry.Err = curvetext.Read(text); entry.Err != nil {
			if info, err := os.Stat(text); err == nil && !info.IsDir() {
				entry.Err = fault.New(fault.Syntax, "this is a file, not a curve: write --file %s", text)
			}
		}
		inputs = append(inputs, rankInput{entry, fmt.Sprintf("%.60s", text)})
	}
	return inputs, nil
}

func appendFile(inputs []rankInput, path string) ([]rankInput, error) {
	src, err := readSource(path)
	if err != nil {
		return nil, err
	}
	if path == "-" {
		path = "standard input"
	}
	entries := slices.Collect(curvetext.Entries(src.Text))
	if len(entries) == 0 {
		return nil, fault.New(fault.Value, "%s holds no curve", path)
	}
	for _, entry := range entries {
		inputs = append(inputs, rankInput{entry, fmt.Sprintf("%s:%d", path, entry.Line)})
	}
	return inputs, nil
}

func (r *ranker) solve(ctx context.Context, input rankInput, heading string) (outcome rankOutcome) {
	defer fault.Guard(&outcome.err)
	if input.Err != nil {
		return rankOutcome{err: input.Err}
	}
	e, err := ec.FromText(ctx, input.Curve)
	if err != nil {
		return rankOutcome{err: err}
	}
	for _, p := range r.primes {
		e.Primes.Trust(p)
	}
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	strategy := r.strategy
	if r.status != nil {
		strategy.Progress = func(text string) { r.status(heading + text) }
	}
	result, err := rank.Of(ctx, e, strategy)
	return rankOutcome{result, err}
}

func (r *ranker) print(ctx context.Context, input rankInput, outcome rankOutcome) error {
	if r.status != nil {
		r.status("")
	}
	record := new(runtime.Record).Set("input", runtime.Str(input.Input))
	switch {
	case outcome.result == nil && ctx.Err() != nil:
		return context.Cause(ctx)
	case outcome.result == nil:
		fmt.Fprintf(os.Stderr, "desc: %s: %v\n", input.place, outcome.err)
		record.Set("error", runtime.Str(outcome.err.Error()))
	case r.json:
		builtins.RankRecord(record, outcome.result)
	default:
		return output(outcome.result.String() + "\n")
	}
	if !r.json {
		return nil
	}
	line, err := runtime.JSON(context.WithoutCancel(ctx), record)
	if err != nil {
		return err
	}
	return output(line + "\n")
}
