package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	goruntime "runtime"
	"strconv"
	"strings"
	"time"

	"desc/internal/front"
	"desc/runtime"
)

// options are the flags that every command takes.
type options struct {
	seed    uint64
	jobs    int
	timeout time.Duration // 0 for none
	memory  int64         // in bytes; 0 for no limit
	quiet   bool

	itemTimeout time.Duration // see command.timesEachItem
}

func defaultOptions() *options { return &options{jobs: goruntime.GOMAXPROCS(0)} }

// flagSet returns a new set of the common flags, which leaves alone what an earlier set has parsed.
func (o *options) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("desc", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Uint64Var(&o.seed, "seed", o.seed, "start random choices from `N`")
	flags.BoolVar(&o.quiet, "quiet", o.quiet, "show no progress")
	flags.Func("jobs", "use at most `N` cores", func(s string) (err error) {
		if o.jobs, err = strconv.Atoi(s); err != nil || o.jobs < 1 {
			return errors.New("expected a positive integer")
		}
		return nil
	})
	flags.Func("timeout", "stop after `DURATION`, such as 30s or 2h", parseDuration(&o.timeout))
	flags.Func("memory", "stop when data passes `SIZE`, such as 500M or 4G", func(s string) (err error) {
		o.memory, err = parseSize(s)
		return err
	})
	return flags
}

// parseDuration reads a flag's value into d. A bare number counts seconds.
func parseDuration(d *time.Duration) func(string) error {
	return func(s string) (err error) {
		if _, err := strconv.ParseFloat(s, 64); err == nil {
			s += "s"
		}
		if *d, err = time.ParseDuration(s); err != nil || *d < 0 {
			return errors.New("expected a duration such as 500ms, 30s or 2h")
		}
		return nil
	}
}

// parseSize reads a number of bytes with an optional unit. K, KB and KiB all mean 1024.
func parseSize(s string) (int64, error) {
	const least = 16 << 20
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(s), "B"), "I")
	scale := 1.0
	for i, unit := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, unit); ok {
			number, scale = rest, math.Pow(1024, float64(i+1))
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if size := n * scale; err == nil && least <= size && size < 1<<62 {
		return int64(size), nil
	}
	return 0, errors.New("expected a size of at least 16M, such as 500M or 4G")
}

// limits sets the process up for --timeout and --memory, and returns them. It lowers --jobs if ulimit -v needs that.
func (o *options) limits() front.Limits {
	limits := front.Limits{Jobs: o.jobs, Timeout: o.timeout, Memory: o.memory}.Apply()
	o.jobs = limits.Jobs
	return limits
}

// newSession returns a session that prints to stdout, and whose scripts see args.
func (o *options) newSession(stdout io.Writer, args []string) *runtime.Session {
	config := runtime.Config{Stdout: stdout, Stderr: os.Stderr, Status: o.status(), Seed: o.seed, Jobs: o.jobs}
	if !o.quiet {
		config.Progress = os.Stderr
	}
	return front.NewSession(config, args)
}

// parseMixed parses flags wherever they stand before "--", and returns the other arguments.
// "-", negative numbers and formulas such as -x^3 + y^2 are never flags; nor, if keepUnknown is set, are flags that
// the set lacks.
func parseMixed(flags *flag.FlagSet, args []string, keepUnknown bool) (operands []string, err error) {
	for len(args) > 0 {
		arg, length := args[0], 1
		if arg == "--" {
			return append(operands, args[1:]...), nil
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		known := flags.Lookup(name)
		isFormula := known == nil && !strings.HasPrefix(arg, "--") && strings.ContainsAny(arg, "^*+(²³⁴")
		isNumber := name != "" && '0' <= name[0] && name[0] <= '9'
		if !strings.HasPrefix(arg, "-") || name == "" || isNumber || isFormula || known == nil && keepUnknown {
			operands, args = append(operands, arg), args[1:]
			continue
		}
		if known != nil && !hasValue && !isSwitch(known) {
			length = min(2, len(args))
		}
		if err := flags.Parse(args[:length]); err != nil {
			return nil, err
		}
		args = args[length:]
	}
	return operands, nil
}

func isSwitch(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

func printFlags(flags *flag.FlagSet) {
	fmt.Print("\nFlags:\n")
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		fmt.Printf("  %-20s %s\n", dashed(f)+" "+value, usage)
	})
}
