package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "desc/internal/curve/fixture"
	"desc/internal/sweep"
)

// A rational surface with two independent sections, on a model that has a pole at t = 3.
const twoSections = `t = function_field("t").gen; u = 1/(t - 3)
family = curve([-t^2*u^4, t^2*u^6]); sections = [[t*u^2, t*u^3], point(family, 0, t*u^3), [u^2, u^3]]`

func TestAHuntSurvivesAKillInEitherStage(t *testing.T) {
	dir := directoryWith(t, map[string]string{"f.desc": twoSections})
	contents := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		return string(text)
	}
	for _, command := range []string{
		"sweep f.desc --s -300..300 --t 1..300 --min-rank 5 --score --score-primes 1500 --keep 2e-4 --out first",
		"settle first --out second",
	} {
		args := strings.Fields(command)
		name := args[len(args)-1]
		table := string(Must(descCommand(t, dir, args...).Output()))
		args[len(args)-1] = name + ".killed"
		killed := descCommand(t, dir, args...)
		Must(0, killed.Start())
		for deadline := time.Now().Add(time.Minute); !strings.Contains(contents(name+".killed"), "ainvs") && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		_ = killed.Process.Kill() // it may have finished
		_ = killed.Wait()
		if got := string(Must(descCommand(t, dir, args...).Output())); got != table || contents(name+".killed") != contents(name) {
			t.Errorf("%s resumed to\n%s", command, got)
		}
	}

	// The file must agree with what a script finds for each fibre.
	check := twoSections + `
results = read_sweep("second")
assert len(results) > 8 and max([r.lower for r in results]) >= 5
for r in results {
    E = curve(r.ainvs)
    assert E == specialise(family, r.s/r.t).minimal and r.conductor == E.conductor and r.lower >= 2
    assert abs(r.height - log(max(abs(E.c4)^3, E.c6^2))) < 1/100 and abs(r.score - mestre_nagao(E, 1500)) < 1/100
    assert is_independent([point(E, p[1], p[2]) for p in r.points]) and len(r.points) == r.lower
}`
	call{args: []string{"-e", check}}.check(t, dir)
}

// At t = 0 the pair stands for infinity. The fibre at 3 is smooth, although the script's model has a pole there.
func TestASurfaceIsSweptOnItsMinimalModel(t *testing.T) {
	dir := directoryWith(t, map[string]string{"f.desc": twoSections})
	args := strings.Fields("sweep f.desc --s 0..3 --t 0..1 --min-rank 0 --out out")
	table := strings.Join(strings.Fields(string(Must(descCommand(t, dir, args...).Output()))), " ")
	file := Must(sweep.Read(filepath.Join(dir, "out")))
	if table != "8 pairs 3 singular 2 isomorphic to another 3 survivors" || len(file.Surface.Sections) != 2 ||
		!strings.Contains(file.Records[2].Line, `"ainvs":[0,0,0,-9,9]`) || *file.Records[0].Upper != 1 { // 92b1 has rank 1
		t.Errorf("the sweep gave %s: %v", table, file.Records)
	}
	// A comment changes nothing, and other sections make another sweep.
	Must(0, os.WriteFile(filepath.Join(dir, "f.desc"), []byte(twoSections+" # A comment."), 0o666))
	Must(descCommand(t, dir, args...).Output())
	Must(0, os.WriteFile(filepath.Join(dir, "f.desc"), []byte(twoSections+"; sections = []"), 0o666))
	call{args: args, status: 1, stderr: "holds another sweep"}.check(t, dir)
}

// The twist of y^2 = x^3 + x + 1 by its own value at a large x has a point there, which no search would find.
func TestAFunctionPassesItsPointsAndPrimesOn(t *testing.T) {
	dir := directoryWith(t, map[string]string{"f.desc": `fn family(s, t) {
    u = 10^15 + s; d = u^3 + u + 1
    {curve: curve([d^2/16, d^3/64]), points: [[u*d/4, d^2/8]], primes: factor(d).factors}
}`})
	Must(descCommand(t, dir, strings.Fields("sweep f.desc --s 1 --t 1 --min-rank 1 --out first")...).Output())
	Must(descCommand(t, dir, strings.Fields("settle first --out second")...).Output())
	first, second := Must(sweep.Read(filepath.Join(dir, "first"))).Records[0], Must(sweep.Read(filepath.Join(dir, "second"))).Records[0]
	if !strings.Contains(first.Line, `"primes":[`) || first.IsUndecided() || second.Lower < 1 || second.LogConductor < 200 {
		t.Errorf("the stages gave\n%s\n%s", first.Line, second.Line)
	}
}

func TestAWrongSurfaceIsRefused(t *testing.T) {
	const start = `t = function_field("t").gen; `
	for script, want := range map[string]string{
		start + "family = curve([t, 1]); sections = [[0, 1], [0, 2]]":  "sections[2]: (0, 2) is not on",
		start + "family = curve([t, 1]); sections = 3":                 "sections must be a list",
		start + "family = {curve: curve([t, 1]), section: []}":         "has a field section",
		start + "family = curve([t^4, t^6])":                           "are one curve",
		"family = curve([1, 1])":                                       "as a curve over Q(t)",
		"fn family(s, t) { {curve: curve([s, 1]), points: [[0, 2]]} }": "points[1]",
		"fn family(s, t) { {curve: curve([s, 1]), primes: [4]} }":      "4 is not a prime",
	} {
		args := strings.Fields("sweep f.desc --s 1..3 --t 1 --min-rank 0 --out out")
		call{args: args, status: 1, stderr: want}.check(t, directoryWith(t, map[string]string{"f.desc": script}))
	}
}
