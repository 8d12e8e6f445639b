package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"desc/internal/base/fault"
)

// quoted returns words as the shell reads them back unchanged.
func quoted(words ...string) string {
	for i, word := range words {
		words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(words, " ")
}

// submit hands Slurm an array of shards, and a merge that waits for them. Submitting again resumes each shard.
func (s *sweeper) submit(ctx context.Context, opts *options, family string) error {
	self, err := os.Executable()
	if err != nil {
		return fault.New(fault.IO, "cannot find the desc executable: %v", err)
	}
	out := s.out
	if strings.HasPrefix(out, "-") {
		out = "./" + out
	}
	shard := []string{self, "sweep", fmt.Sprintf("--s=%d..%d", s.S[0], s.S[1]), fmt.Sprintf("--t=%d..%d", s.T[0], s.T[1]),
		fmt.Sprintf("--min-rank=%d", s.MinRank), fmt.Sprintf("--two-descent=%t", s.TwoDescent), fmt.Sprintf("--curve-timeout=%v", s.CurveTimeout),
		fmt.Sprintf("--seed=%d", opts.seed)}
	if opts.memory > 0 {
		shard = append(shard, fmt.Sprintf("--memory=%d", opts.memory))
	}
	prefix := quoted(out + ".shard-")
	array, err := s.sbatchJob(ctx, fmt.Sprintf(`exec %s --jobs="${SLURM_CPUS_PER_TASK:-1}" --shard="$SLURM_ARRAY_TASK_ID/%d" --out=%s"$SLURM_ARRAY_TASK_ID" -- %s`,
		quoted(shard...), s.slurm, prefix, quoted(family)), "--job-name=desc-sweep", fmt.Sprintf("--array=1-%d", s.slurm))
	if err != nil {
		return err
	}
	// After any end of the array, so that a failed shard is named by the merge and leaves no job waiting for ever.
	merge, err := s.sbatchJob(ctx, fmt.Sprintf("for i in $(seq %d); do set -- \"$@\" %s\"$i\"; done\nexec %s \"$@\"",
		s.slurm, prefix, quoted(self, "merge", "--out="+out, "--")), "--job-name=desc-merge", "--dependency=afterany:"+array)
	if err != nil {
		return fault.New(fault.IO, "the shards were submitted as job %s, but not their merge: %v", array, err)
	}
	return output(fmt.Sprintf("Job %s runs %d shards, and job %s merges them into %s.\n", array, s.slurm, merge, s.out))
}

// sbatchJob submits a shell script, and returns the number of its job.
func (s *sweeper) sbatchJob(ctx context.Context, script string, options ...string) (string, error) {
	sbatch := exec.CommandContext(ctx, "sbatch", slices.Concat([]string{"--parsable"}, options, s.sbatch)...)
	sbatch.Stdin, sbatch.Stderr = strings.NewReader("#!/bin/sh\n"+script+"\n"), os.Stderr
	reply, err := sbatch.Output()
	if err != nil {
		return "", fault.New(fault.IO, "cannot submit to Slurm: %v", err)
	}
	job, _, _ := strings.Cut(strings.TrimSpace(string(reply)), ";")
	return job, nil
}
