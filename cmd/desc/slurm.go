package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/sweep"
)

// cluster holds the flags for Slurm.
type cluster struct {
	shards       int
	array, merge []string // options of sbatch for the two jobs
}

func (c *cluster) declare(flags *flag.FlagSet) {
	collect := func(options *[]string) func(string) error {
		return func(option string) error {
			*options = append(*options, option)
			return nil
		}
	}
	flags.IntVar(&c.shards, "slurm", 0, "submit a Slurm job array of `N` shards, and a job that merges them")
	flags.Func("sbatch", "pass `OPTION` to sbatch for the array; may be repeated", collect(&c.array))
	flags.Func("sbatch-merge", "pass `OPTION` to sbatch for the merge; may be repeated", collect(&c.merge))
}

// placement matches the options of sbatch that say where a job may run and who pays. A cluster may refuse any job
// without them, so the merge gets those of the array.
var placement = regexp.MustCompile(`^(-[ApqMCDt]|--(account|partition|qos|clusters?|constraint|chdir|time|reservation|wckey|export)(=|$))`)

// mergeOptions returns the options of sbatch for the merge. A word without a dash is the value of the option before it.
func (c *cluster) mergeOptions() (options []string) {
	shared := false
	for _, word := range c.array {
		if strings.HasPrefix(word, "-") {
			shared = placement.MatchString(word)
		}
		if shared {
			options = append(options, word)
		}
	}
	return append(options, c.merge...)
}

var maxArraySize = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)

// checkSize refuses more shards than an array may have. If Slurm does not tell its limit, sbatch will judge.
func (c *cluster) checkSize(ctx context.Context) error {
	if slices.ContainsFunc(c.array, func(word string) bool { return strings.HasPrefix(word, "-M") || strings.HasPrefix(word, "--cluster") }) {
		return nil // the limit is that of another cluster
	}
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output()
	if match := maxArraySize.FindSubmatch(config); match != nil {
		// The indices of an array must be below MaxArraySize, and shards are numbered from 1.
		if limit, err := strconv.Atoi(string(match[1])); err == nil && c.shards >= limit {
			return fault.New(fault.Limit, "--slurm %d is too many shards: this cluster's MaxArraySize is %d, which allows at most %d", c.shards, limit, max(0, limit-1))
		}
	}
	return nil
}

// quoted returns words as the shell reads them back unchanged.
func quoted(words ...string) string {
	for i, word := range words {
		words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(words, " ")
}

// maxShards is the largest array that Slurm can be set to allow.
const maxShards = 4_000_000

// shardPrefix is the name of a shard's file, without its number.
func shardPrefix(out string) string { return out + ".shard-" }

// submit hands Slurm an array of shards of a command, and a merge that waits for them. Submitting again resumes each shard.
func (s *stage) submit(ctx context.Context, opts *options, command []string, operand string) error {
	self, err := os.Executable()
	if err != nil {
		return fault.New(fault.IO, "cannot find the desc executable: %v", err)
	}
	if err := s.cluster.checkSize(ctx); err != nil {
		return err
	}
	out, shards := s.out, s.cluster.shards
	if strings.HasPrefix(out, "-") {
		out = "./" + out
	}
	shard := slices.Concat([]string{self}, command, []string{fmt.Sprintf("--seed=%d", opts.seed)})
	if s.flags.Lookup("curve-timeout") != nil {
		shard = append(shard, fmt.Sprintf("--curve-timeout=%v", s.CurveTimeout))
	}
	if opts.memory > 0 {
		shard = append(shard, fmt.Sprintf("--memory=%d", opts.memory))
	}
	if opts.timeout > 0 {
		shard = append(shard, fmt.Sprintf("--timeout=%v", opts.timeout))
	}
	// A shard that has not begun must score as the others do.
	for i := 1; i <= min(shards, maxShards) && s.Like == ""; i++ {
		if path := shardPrefix(out) + strconv.Itoa(i); sweep.HasOldScore(path) {
			s.Like = path
		}
	}
	if s.Like != "" {
		shard = append(shard, "--like="+s.Like)
	}
	options := []string{"--job-name=desc-" + command[0], fmt.Sprintf("--array=1-%d", shards)}
	if s.given("jobs") {
		options = append(options, fmt.Sprintf("--cpus-per-task=%d", opts.jobs))
	}
	// SLURM_CPUS_ON_NODE counts the cores that the task was given, however they were asked for.
	prefix := quoted(shardPrefix(out))
	array, err := sbatch(ctx, os.Environ(), append(options, s.cluster.array...),
		fmt.Sprintf(`exec %s --jobs="${SLURM_CPUS_ON_NODE:-1}" --shard="$SLURM_ARRAY_TASK_ID/%d" --out=%s"$SLURM_ARRAY_TASK_ID" -- %s`,
			quoted(shard...), shards, prefix, quoted(operand)))
	switch {
	case errors.Is(err, errOnlyTested):
		return output("Slurm accepts the array. Nothing was submitted, because of --test-only.\n")
	case err != nil:
		return err
	}
	options = slices.Concat([]string{"--job-name=desc-merge"}, s.cluster.mergeOptions(), []string{"--dependency=afterany:" + array.id})
	if array.cluster != "" { // a job's number means nothing on another cluster
		options = append(options, "--clusters="+array.cluster)
	}
	// The merge runs after any end of the array, so that it names a failed shard and does not wait for ever.
	noArray := slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "SBATCH_ARRAY_INX=") })
	merge, err := sbatch(ctx, noArray, options,
		fmt.Sprintf("for i in $(seq %d); do set -- \"$@\" %s\"$i\"; done\nexec %s \"$@\"", shards, prefix, quoted(self, "merge", "--out="+out, "--")))
	if err != nil {
		return fault.New(fault.IO, "the shards were submitted as job %s, but not their merge: %v", array.id, err)
	}
	return output(fmt.Sprintf("Job %s runs %d shards, and job %s merges them into %s.\n", array.id, shards, merge.id, s.out))
}

// job is a job that Slurm has taken. The cluster is "" unless Slurm names it.
type job struct{ id, cluster string }

// jobLine matches the answer of sbatch --parsable. A site may print lines of its own around it.
var jobLine = regexp.MustCompile(`(?m)^[ \t]*(\d+)(?:;(\S+))?[ \t\r]*$`)

var errOnlyTested = errors.New("--test-only submits nothing")

// isTestOnly allows for the abbreviations that sbatch does.
func isTestOnly(option string) bool {
	return strings.HasPrefix(option, "--te") && strings.HasPrefix("--test-only", option)
}

// sbatch submits a shell script.
func sbatch(ctx context.Context, environment, options []string, script string) (job, error) {
	process := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, options...)...)
	process.Env, process.Stdin, process.Stderr = environment, strings.NewReader("#!/bin/sh\n"+script+"\n"), os.Stderr
	reply, err := process.Output()
	lines := jobLine.FindAllStringSubmatch(string(reply), -1)
	switch {
	case err != nil:
		return job{}, fault.New(fault.IO, "cannot submit to Slurm: %v", err)
	case slices.ContainsFunc(options, isTestOnly):
		return job{}, errOnlyTested
	case lines == nil:
		return job{}, fault.New(fault.IO, "sbatch printed no job number, but %.200q; see squeue before you submit again", reply)
	}
	last := lines[len(lines)-1]
	return job{last[1], last[2]}, nil
}
