package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "desc/internal/curve/fixture"
	"desc/internal/sweep"
)

func TestASweepResumesAfterAKillAndAFullDisk(t *testing.T) {
	dir := t.TempDir()
	sweepTo := func(out string, more ...string) *exec.Cmd {
		return descCommand(t, dir, append([]string{"sweep", "z9", "--s", "-200..200", "--t", "1..24", "--min-rank", "4", "--out", out}, more...)...)
	}
	contents := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		return string(text)
	}
	table := string(Must(sweepTo("whole", "--jobs", "1").Output()))
	if !strings.Contains(table, "9624  pairs") || !strings.Contains(contents("whole"), `{"s":180,"t":1,"ainvs":[1,0,0,`) {
		t.Fatalf("the sweep gave\n%s", table)
	}

	killed := sweepTo("killed")
	Must(0, killed.Start())
	for deadline := time.Now().Add(time.Minute); !strings.Contains(contents("killed"), "checkpoint") && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	Must(0, killed.Process.Kill())
	_ = killed.Wait() // it reports the kill

	// A limit on the size of files fails a write part way, as a full disk does.
	full := sweepTo("full")
	full.Path, full.Args = "/bin/sh", append([]string{"sh", "-c", `trap "" XFSZ; ulimit -f 5; exec "$@"`, "sh", full.Path}, full.Args[1:]...)
	if message, err := full.CombinedOutput(); err == nil || !strings.Contains(string(message), "will resume") {
		t.Errorf("a full disk gave %v: %s", err, message)
	}

	for _, name := range []string{"killed", "full"} {
		if got := string(Must(sweepTo(name).Output())); got != table || contents(name) != contents("whole") {
			t.Errorf("the %s sweep resumed to\n%s", name, got)
		}
	}
}

func TestSweepOfAFamilyInAScript(t *testing.T) {
	dir := directoryWith(t, map[string]string{
		"mine.desc": "fn family(s, t) { if s == 3 { error(\"no curve\") }; curve([t, 0, s*t^2, 0, 0]) }",
		"none.desc": "fn other() { 1 }",
	})
	run := func(args ...string) string {
		output, _ := descCommand(t, dir, append([]string{"sweep", "--s", "-2..3", "--t", "1..2", "--min-rank", "0"}, args...)...).CombinedOutput()
		return strings.Join(strings.Fields(string(output)), " ")
	}
	// s = 0 is singular, s = 3 fails, and (2, 2) and (-2, 2) repeat (1, 1) and (-1, 1).
	for want, args := range map[string][]string{
		"12 pairs 2 singular 2 isomorphic to another 2 undecided 6 survivors Why": {"mine.desc", "--out", "a"},
		"12 pairs 2 singular 2 isomorphic to another 8 survivors":                 {"z3", "--out", "b"},
		"2 as at (3, 1): ":           {"mine.desc", "--out", "a"},
		"go with --score":            {"z3", "--out", "c", "--keep", "1%"},
		"must lie from 1e-09 to 1":   {"z3", "--out", "c", "--score", "--keep", "0/0"},
		"must define fn family":      {"none.desc", "--out", "c"},
		"there is no family z11":     {"z11", "--out", "c"},
		"needs --out":                {"z3"},
		"shards are numbered from 1": {"z3", "--out", "c", "--shard", "0/2"},
		"not a sweep file":           {"z3", "--out", "mine.desc"},
	} {
		if got := run(args...); !strings.Contains(got, want) {
			t.Errorf("%v gave %q, not %q", args, got, want)
		}
	}
}

func TestAWrongFamilyScriptStopsAtOnce(t *testing.T) {
	for script, want := range map[string]string{
		"fn family(s, t) { curev([s, t]) }":                              "curev",
		"fn family(s) { curve([s, 1]) }":                                 "argument",
		"fn family(s, t) { [s, t] }":                                     "not a curve or nil",
		"fn family(s, t) { matrix([[0]])^-1 }":                           "singular",
		"fn family(s, t) { if s % 50 == 0 { curve([s/0, t]) } }":         "zero",
		"fn family(s, t) { if s > 9 { error(\"oops\") } }":               "oops",
		"fn family(s, t) { if s == 1 { typo }; curve([0, s, 0, t, 0]) }": "family(1, 1) failed",
	} {
		dir := directoryWith(t, map[string]string{"f.desc": script})
		process := descCommand(t, dir, "sweep", "f.desc", "--s", "1..1000", "--t", "1", "--min-rank", "9", "--out", "out")
		message, _ := process.CombinedOutput()
		if _, err := os.Stat(filepath.Join(dir, "out")); err == nil || process.ProcessState.ExitCode() != 1 || !strings.Contains(string(message), want) {
			t.Errorf("%s gave status %d: %s", script, process.ProcessState.ExitCode(), message)
		}
	}
}

func TestBuiltInFamiliesAreThoseOfTheModule(t *testing.T) {
	for _, name := range sweep.Names {
		dir := directoryWith(t, map[string]string{"f.desc": "import families; family = families." + name})
		script, builtin := Must(loadFamily(t.Context(), defaultOptions(), filepath.Join(dir, "f.desc"))), Must(loadFamily(t.Context(), nil, name))
		for _, pair := range [][2]int{{-1009, 77}, {5, 12}, {0, 0}} {
			got, _, errGot := builtin.Curve(t.Context(), pair[0], pair[1])
			want, _, errWant := script.Curve(t.Context(), pair[0], pair[1])
			if errGot != nil || errWant != nil || (got == nil) != (want == nil) || got != nil && !got.Equal(want) {
				t.Errorf("%s%v is %v, not %v", name, pair, want, got)
			}
		}
	}
}

func TestTheSecondStageLosesAndDoublesNothingAfterAKill(t *testing.T) {
	dir := t.TempDir()
	contents := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		return string(text)
	}
	Must(descCommand(t, dir, "sweep", "z6", "--s", "-20..20", "--t", "1..20", "--min-rank", "2", "--out", "first").Output())
	table := string(Must(descCommand(t, dir, "settle", "first", "--out", "whole", "--jobs", "1").Output()))
	killed := descCommand(t, dir, "settle", "first", "--out", "killed")
	Must(0, killed.Start())
	for deadline := time.Now().Add(time.Minute); strings.Count(contents("killed"), "checkpoint") < 3 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_ = killed.Process.Kill() // it may have finished
	_ = killed.Wait()
	if got := string(Must(descCommand(t, dir, "settle", "first", "--out", "killed").Output())); got != table || contents("killed") != contents("whole") ||
		!strings.Contains(table, "rank = 2: ") {
		t.Errorf("the table is\n%s\nand after a kill\n%s", table, got)
	}
	call{args: []string{"-e", `r = read_sweep("whole")[1]; E = curve(r.ainvs); len([point(E, P[1], P[2]) for P in r.points]) == r.lower`}, stdout: "true\n"}.check(t, dir)
}

// These stand in for Slurm's commands, and keep what they are given.
func TestEachSlurmJobGetsItsOwnOptions(t *testing.T) {
	dir := directoryWith(t, map[string]string{
		"sbatch":   "#!/bin/sh\necho \"$@\" >>options; cat >>scripts; echo '1 day to maintenance'; echo '77;north'; echo Bye\n",
		"scontrol": "#!/bin/sh\necho 'MaxArraySize            = 11'\n",
	})
	for _, name := range []string{"sbatch", "scontrol"} {
		Must(0, os.Chmod(filepath.Join(dir, name), 0o755))
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	submit := []string{"sweep", "z9", "--s", "1..9", "--t", "1..9", "--min-rank", "4", "--out", "out", "--score", "--keep", "1%", "--jobs", "3",
		"--sbatch", "--array=1-10%2", "--sbatch", "--dependency=afterok:5", "--sbatch", "-p", "--sbatch", "long", "--sbatch", "--mem=9G",
		"--sbatch-merge", "--mem=1G", "--timeout", "1h", "--slurm"}
	call{args: append(submit, "11"), status: 1, stderr: "MaxArraySize is 11, which allows at most 10"}.check(t, dir)
	call{args: append(submit, "10"), stdout: "Job 77 runs 10 shards, and job 77 merges them into out.\n"}.check(t, dir)
	const want = "--parsable --job-name=desc-sweep --array=1-10 --cpus-per-task=3 --array=1-10%2 --dependency=afterok:5 -p long --mem=9G\n" +
		"--parsable --job-name=desc-merge -p long --mem=1G --dependency=afterany:77 --clusters=north\n"
	options, scripts := string(Must(os.ReadFile(filepath.Join(dir, "options")))), string(Must(os.ReadFile(filepath.Join(dir, "scripts"))))
	if options != want || !strings.Contains(scripts, "'--score' '--keep=0.01'") || !strings.Contains(scripts, "'--timeout=1h0m0s'") {
		t.Errorf("sbatch was given\n%s%s", options, scripts)
	}
	call{args: append(submit, "10", "--sbatch", "--test-only"), stdout: "Slurm accepts the array. Nothing was submitted, because of --test-only.\n"}.check(t, dir)
	if n := strings.Count(string(Must(os.ReadFile(filepath.Join(dir, "options")))), "desc-merge"); n != 1 {
		t.Errorf("a merge was submitted after --test-only")
	}
	Must(0, os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\necho Welcome\n"), 0o755))
	call{args: append(submit, "10"), status: 1, stderr: "no job number"}.check(t, dir)
}

func TestQuotedWordsStayText(t *testing.T) {
	word := "it's $(echo no) `echo no` \"\\\n*"
	if got := string(Must(exec.Command("sh", "-c", "printf %s "+quoted(word)).Output())); got != word {
		t.Errorf("the shell read %q", got)
	}
}
