package main

import (
	"context"
	"flag"
	"fmt"
	"math/big"
	"os"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
)

var sieveCommand = command{
	name: "sieve", operands: "CURVE --out FILE", summary: "Gather the relations of a long 2-descent, for rank --relations",
	setup: func(flags *flag.FlagSet) action {
		s := &siever{stage: newShards(flags)}
		flags.Func("primes", "divide the discriminant by the primes `P,Q,...` before factoring it", appendPrimes(&s.primes))
		return s.run
	},
}

// siever is one run of desc sieve.
type siever struct {
	*stage
	primes []*big.Int
}

func (s *siever) run(ctx context.Context, opts *options, operands []string) error {
	if len(operands) != 1 {
		return usagef(`sieve needs one curve, such as "[0,0,1,-7,6]"`)
	}
	if err := s.check("sieve", "out"); err != nil {
		return err
	}
	if s.shard[0] < 1 || s.shard[0] > s.shard[1] || s.shard[1] > maxShards {
		return usagef("there is no shard %d/%d", s.shard[0], s.shard[1])
	}
	k, err := s.field(ctx, operands[0])
	if err != nil {
		return err
	}
	if s.given("slurm") {
		primes := strings.Join(seq.Map(s.primes, (*big.Int).String), ",")
		return s.submit(ctx, opts, []string{"sieve", "--primes=" + primes}, operands[0])
	}
	sieve := cubicdescent.Options{File: s.out, Progress: opts.status()}
	rows, err := k.Collect(parallel.With(ctx, opts.jobs), sieve, s.shard[0], s.shard[1])
	if opts.status() != nil {
		opts.status()("")
	}
	if err == nil {
		return output(fmt.Sprintf("%s holds %d relations, in a cubic field of %d digits.\n", s.out, rows, k.Digits()))
	}
	if ctx.Err() != nil {
		fmt.Fprintf(os.Stderr, "desc: the same command will resume the work in %s\n", s.out)
	}
	return err
}

func (s *siever) field(ctx context.Context, text string) (*cubicdescent.Field, error) {
	read, err := curvetext.Read(text)
	if err != nil {
		return nil, err
	}
	e, err := ec.FromText(ctx, read)
	if err == nil {
		err = e.Primes.Supply(ctx, s.primes...)
	}
	if err != nil {
		return nil, err
	}
	k, err := cubicdescent.Of(ctx, e)
	if err != nil {
		return nil, err
	} else if k == nil {
		return nil, fault.New(fault.Value, "the curve has a point of order 2, so its 2-descent needs no sieve")
	}
	return k, k.Check()
}

func mergeRelations(ctx context.Context, paths []string, out string) error {
	batches, err := cubicdescent.Merge(ctx, out, paths)
	if err != nil {
		return err
	}
	return output(fmt.Sprintf("%s holds %d batches of relations; pass it to desc rank --relations.\n", out, batches))
}
