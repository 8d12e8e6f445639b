package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "desc/internal/curve/fixture"
)

// A curve of rank 19 from Dujella's tables. Its cubic field has 61 digits.
const rank19 = "[1,-1,1,-2063758701246626370773726978,32838647793306133075103747085833809114881]"

func TestASieveSurvivesAKillAndItsShardsGiveTheBound(t *testing.T) {
	dir := directoryWith(t, map[string]string{"notes": "my notes\n"})
	contents := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		return string(text)
	}
	run := func(args ...string) string { return string(Must(descCommand(t, dir, args...).Output())) }
	killed := descCommand(t, dir, "sieve", rank19, "--shard", "1/2", "--out", "first")
	Must(0, killed.Start())
	for deadline := time.Now().Add(time.Minute); !strings.Contains(contents("first"), "]]}") && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_ = killed.Process.Kill() // it may have finished
	_ = killed.Wait()
	kept := contents("first")[:strings.LastIndex(contents("first"), "\n")]
	run("sieve", rank19, "--shard", "1/2", "--out", "first")
	run("sieve", rank19, "--shard", "2/2", "--out", "second")
	run("merge", "first", "second", "--out", "all")
	got := run("rank", "--brief", "--no-search", "--relations", "all", rank19)
	if !strings.HasPrefix(contents("all"), kept) || !strings.Contains(got, "rank <= 19 (assuming GRH)") {
		t.Errorf("the merged shards give %s", got)
	}
	for command, cause := range map[string]string{
		"rank --relations all [0,0,1,-7,6]":         "all, line 1: the relations are for another curve",
		"rank --relations all [0,1] [0,2]":          "--relations goes with one curve",
		"sieve [-1,0] --out none":                   "has a point of order 2",
		"sieve [0,0,1,10^70+1,0] --out none":        "the limit is 180",
		"sieve [0,0,1,-7,6] --out none --shard 3/2": "there is no shard 3/2",
		"merge first second --out notes":            "notes, line 1: this is not a file of relations",
	} {
		if text, err := descCommand(t, dir, strings.Fields(command)...).CombinedOutput(); err == nil || !strings.Contains(string(text), cause) {
			t.Errorf("desc %s gave %s", command, text)
		}
	}
}
