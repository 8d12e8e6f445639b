package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/front/batch"
	"desc/internal/rank"
)

var rankCommand = command{
	name: "rank", operands: "CURVE... | --file PATH", summary: "Bound the rank of each curve, with proof", timesEachItem: true,
	setup: func(flags *flag.FlagSet) action {
		r := new(ranker)
		r.Reader.Models = true
		flags.BoolVar(&r.json, "json", false, "print one JSON object for each curve")
		flags.BoolVar(&r.csv, "csv", false, "print a table with a row for each curve, and the other columns of the input")
		flags.BoolVar(&r.brief, "brief", false, "print one line for each curve")
		flags.BoolVar(&r.Strategy.NoSearch, "no-search", false, "look for the upper bound alone")
		flags.BoolVar(&r.Strategy.Certify, "certify", false, "remove GRH from the upper bound, if the effort allows its predicted time")
		flags.StringVar(&r.Strategy.Relations, "relations", "", "keep the relations of a long 2-descent in `FILE`, or go on from those in it")
		flags.IntVar(&r.Strategy.Effort, "effort", 0, "allow steps that take 5^`N` times as long")
		flags.Func("field", "work over the number field of `POLY`, whose variable may stand in the coefficients", func(text string) (err error) {
			r.Reader, err = r.Reader.Over(text)
			return err
		})
		flags.Func("file", "read the curves from `PATH`, or from standard input for -", appendTo(&r.files))
		flags.Func("points", "start from known `POINTS`, or from those in the file of that name", appendTo(&r.points))
		flags.Func("primes", "divide discriminants by the primes `P,Q,...` before factoring them", appendPrimes(&r.Primes))
		flags.StringVar(&r.certificate, "certificate", "", "write the proofs to `FILE`, for desc verify")
		return r.run
	},
}

// ranker is one run of desc rank.
type ranker struct {
	batch.Batch
	json, csv, brief bool
	files, points    []string
	certificate      string
}

// appendTo collects the values of a flag that may be repeated.
func appendTo(values *[]string) func(string) error {
	return func(value string) error {
		*values = append(*values, value)
		return nil
	}
}

func appendPrimes(primes *[]*big.Int) func(string) error {
	return func(list string) error {
		for word := range strings.FieldsFuncSeq(list, func(c rune) bool { return strings.ContainsRune("[], \n", c) }) {
			p, ok := new(big.Int).SetString(word, 10)
			if !ok {
				return errors.New("expected primes in decimal digits, with commas between them")
			}
			*primes = append(*primes, p)
		}
		return nil
	}
}

func (r *ranker) checkUsage(operands []string) error {
	switch effort := r.Strategy.Effort; {
	case effort < 0 || effort > rank.MaxEffort:
		return usagef("--effort must lie in 0..%d, not %d", rank.MaxEffort, effort)
	case r.json && r.csv || r.brief && (r.json || r.csv):
		return usagef("choose one of --json, --csv and --brief")
	case len(operands) == 0 && len(r.files) == 0:
		return usagef(`rank needs a curve, such as "[0,0,1,-7,6]", or --file PATH`)
	case len(operands) > 0 && len(r.files) > 0:
		return usagef("rank takes curves or --file, not both")
	case len(operands) > 1 && !slices.ContainsFunc(operands, func(s string) bool { return strings.Trim(s, "-/,0123456789") != "" || s == "-" }):
		return usagef("put the coefficients of a curve in quotes: desc rank %q", strings.Join(operands, " "))
	case len(operands) > 1 && len(r.points) > 0:
		return usagef("--points goes with one curve: put all the points in one pair of quotes, or give a file a points column")
	case r.Strategy.Relations != "" && len(operands) != 1:
		return usagef("--relations goes with one curve")
	case slices.Contains(r.points, "-") && slices.Contains(slices.Concat(r.files, operands), "-"):
		return usagef("the curves and the points cannot both come from standard input")
	}
	return nil
}

func (r *ranker) run(ctx context.Context, opts *options, operands []string) error {
	if err := r.checkUsage(operands); err != nil {
		return err
	}
	// A descent makes much garbage and keeps little, so rarer collections save time for little memory.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
	if err := new(arith.Primes).Supply(ctx, r.Primes...); err != nil { // proves them, once for all the curves
		return err
	}
	if k := r.Reader.Field; k != nil {
		if _, err := k.AsField(ctx); err != nil {
			return err
		}
	}
	for _, value := range r.points {
		points, err := textOrFile("--points", value)
		if err != nil {
			return err
		}
		r.Points = append(r.Points, points)
	}
	switch {
	case r.json:
		r.Format = batch.JSON
	case r.csv:
		r.Format = batch.CSV
	case r.brief:
		r.Format = batch.Brief
	}
	r.Timeout, r.Jobs, r.Print, r.Complain, r.Status = opts.itemTimeout, opts.jobs, output, report, opts.status()
	if !opts.quiet {
		r.Reader.Remark = func(text string) { fmt.Fprintln(os.Stderr, "desc:", text) }
	}
	if err := r.setCertify(); err != nil {
		return err
	}
	ok, err := r.Run(ctx, r.files, operands)
	if err == nil && !ok {
		return errReported
	}
	return err
}

// textOrFile returns the value of a flag, or the file that it names. A single word with a dot is taken for
// the name of a file even if there is none, so that the error says so.
func textOrFile(flag, value string) (batch.Text, error) {
	_, err := os.Stat(value)
	if err != nil && value != "-" && (!strings.Contains(value, ".") || strings.ContainsAny(value, "[(, ")) {
		return batch.Text{Name: flag, Text: value}, nil
	}
	src, err := readSource(value)
	if err == nil && strings.TrimSpace(src.Text) == "" {
		err = fault.New(fault.Value, "%s is empty", src.Name)
	}
	return batch.Text{Name: src.Name, Text: src.Text}, err
}
