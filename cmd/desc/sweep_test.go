package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "desc/internal/curve/fixture"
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
		"mine.desc":   "fn family(s, t) { if s == 3 { error(\"no curve\") }; curve([t, 0, s*t^2, 0, 0]) }",
		"none.desc":   "fn other() { 1 }",
		"matrix.desc": "fn family(s, t) { matrix([[0]])^-1; curve([0, 0, 1, s, t]) }",
	})
	run := func(args ...string) string {
		output, _ := descCommand(t, dir, append([]string{"sweep", "--s", "-2..3", "--t", "1..2", "--min-rank", "0"}, args...)...).CombinedOutput()
		return strings.Join(strings.Fields(string(output)), " ")
	}
	// s = 0 is singular, s = 3 fails, and (2, 2) and (-2, 2) repeat (1, 1) and (-1, 1).
	for want, args := range map[string][]string{
		"12 pairs 2 singular 2 isomorphic to another 2 undecided 6 survivors": {"mine.desc", "--out", "a"},
		"12 pairs 2 singular 2 isomorphic to another 8 survivors":             {"z3", "--out", "b"},
		"12 pairs 12 undecided":      {"matrix.desc", "--out", "d"},
		"must define fn family":      {"none.desc", "--out", "c"},
		"there is no family z8":      {"z8", "--out", "c"},
		"needs --out":                {"z3"},
		"shards are numbered from 1": {"z3", "--out", "c", "--shard", "0/2"},
		"not a sweep file":           {"z3", "--out", "mine.desc"},
	} {
		if got := run(args...); !strings.Contains(got, want) {
			t.Errorf("%v gave %q, not %q", args, got, want)
		}
	}
}

func TestQuotedWordsStayText(t *testing.T) {
	word := "it's $(echo no) `echo no` \"\\\n*"
	if got := string(Must(exec.Command("sh", "-c", "printf %s "+quoted(word)).Output())); got != word {
		t.Errorf("the shell read %q", got)
	}
}
