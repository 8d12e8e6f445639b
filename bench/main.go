// Command bench measures desc beside its peers in one run, and prints a Markdown table of ratios.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A job is one process. It counts only if it succeeds and its output contains want.
type job struct {
	command []string
	input   string
	want    string
	limit   time.Duration // if set, the job is stopped there or when gp's memory runs out, and its time is a lower bound
	scale   float64       // if set, the job does only 1/scale of the work, and its time is multiplied
	wall    bool          // measure elapsed time, for a job on several cores
	before  *job          // if set, runs first and is not measured

	write func() (job, error) // if set, gives the job itself, whose input takes time to make
}

// A benchmark is the same work done by desc and by a peer.
type benchmark struct {
	name, peerName string
	ours, peer     job
}

// benchmarks is filled by the other files.
var benchmarks []benchmark

// self stands for the binary under test in a command.
const self = "desc"

func script(code, want string) job {
	return job{command: []string{self, "--jobs", "1", "--quiet"}, input: code, want: want}
}

func gp(code, want string) job {
	return job{command: []string{"gp", "-q", "-f", "-D", "parisizemax=4G", "-D", "parisize=256M", "-D", "nbthreads=1"}, input: code + "\n", want: want}
}

func (j job) within(limit time.Duration) job {
	j.limit = limit
	return j
}

// written returns the job with its input.
func (j job) written() (job, error) {
	if j.write == nil {
		return j, nil
	}
	return j.write()
}

// output runs a job of a peer, and returns what it prints.
func (j job) output() (string, error) {
	m, err := j.run("")
	return strings.TrimSpace(m.output), err
}

type measure struct {
	seconds   float64
	megabytes int64
	stopped   bool
	output    string
}

func (j job) run(binary string) (measure, error) {
	if j.before != nil {
		if _, err := j.before.run(binary); err != nil {
			return measure{}, err
		}
	}
	ctx := context.Background()
	if j.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.limit)
		defer cancel()
	}
	command := slices.Clone(j.command)
	if command[0] == self {
		command[0] = binary
	}
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdin = strings.NewReader(j.input)
	start := time.Now()
	output, err := process.CombinedOutput()
	stopped := ctx.Err() != nil || j.limit > 0 && strings.Contains(string(output), "the PARI stack overflows")
	if !stopped && (err != nil || !strings.Contains(string(output), j.want)) {
		return measure{}, fmt.Errorf("%s gave %.500q (%v), without %q", command[0], output, err, j.want) //nolint:errorlint // err may be nil
	}
	spent := process.ProcessState.UserTime() + process.ProcessState.SystemTime()
	if j.wall {
		spent = time.Since(start)
	}
	return measure{spent.Seconds() * max(1, j.scale), process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10, stopped, string(output)}, nil
}

// Noise only ever adds time, so a quick pair runs several times in turn, and each side keeps its best.
const rounds, budgetSeconds = 9, 15

func (b benchmark) run(binary string) (ours, peer measure, err error) {
	for _, j := range []*job{&b.ours, &b.peer} {
		if *j, err = j.written(); err != nil {
			return ours, peer, err
		}
	}
	for round := 0; round < rounds && float64(round+1)*(ours.seconds+peer.seconds) < budgetSeconds; round++ {
		for side, best := range []*measure{&ours, &peer} {
			if err := emptyScratch(); err != nil {
				return ours, peer, err
			}
			m, err := []job{b.ours, b.peer}[side].run(binary)
			if err != nil {
				return ours, peer, err
			}
			if round == 0 || m.seconds < best.seconds {
				*best = m
			}
		}
	}
	return ours, peer, nil
}

func main() {
	binary := flag.String("desc", "bin/desc", "the binary to measure")
	only := flag.String("only", "", "run the benchmarks whose names match this regular expression")
	picture := flag.String("picture", "", "draw the times for large generators in this SVG file")
	flag.Parse()
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // only temporary files
	fmt.Print("| Work | desc | Peer | Its cost | desc is faster by |\n|---|---|---|---|---|\n")
	failed := 0
	for _, b := range benchmarks {
		if !pattern.MatchString(b.name) {
			continue
		}
		ours, peer, err := b.run(*binary)
		if err != nil {
			log.Printf("%s: %v", b.name, err)
			failed++
			continue
		}
		over := ""
		if peer.stopped {
			over = "over "
		}
		fmt.Printf("| %s | %.3g s, %d MB | %s | %s%.3g s, %d MB | %s%.3g |\n",
			b.name, ours.seconds, ours.megabytes, b.peerName, over, peer.seconds, peer.megabytes, over, peer.seconds/ours.seconds)
	}
	if pattern.MatchString(predictionsName) {
		if err := measurePredictions(); err != nil {
			log.Fatal(err)
		}
	}
	if pattern.MatchString(heightsName) {
		if err := measureHeights(*binary, *picture); err != nil {
			log.Fatal(err)
		}
	}
	if failed > 0 {
		log.Fatalf("%d benchmarks failed", failed)
	}
}
