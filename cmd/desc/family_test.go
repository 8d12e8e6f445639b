package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "desc/internal/curve/fixture"
)

func TestOnlyASingularModelMakesASingularMember(t *testing.T) {
	for body, singular := range map[string]bool{
		"curve([0, 0])":                              true,
		"jacobian(cubic(x^3 + y^3))":                 true,
		"jacobian(quartic(x^4))":                     true,
		"try { curve([0, 0]) } catch e { error(e) }": true,
		"matrix([[0]])^-1":                           false,
		`number("it is singular")`:                   false,
	} {
		dir := directoryWith(t, map[string]string{"f.desc": "fn family(s, t) { if s == 0 { " + body + " } else { curve([s, t]) } }"})
		family, err := loadFamily(t.Context(), defaultOptions(), filepath.Join(dir, "f.desc"))
		if err != nil {
			t.Fatal(err)
		}
		if e, _, err := family.Curve(t.Context(), 0, 1); e != nil || (err == nil) != singular {
			t.Errorf("%s: got %v, %v", body, e, err)
		}
	}
}

func TestAFamilyIsKnownByItsCurves(t *testing.T) {
	const module = "fn b(s) { s + 1 }"
	const script = `import "m.desc"; k = number(read_text("k")); fn family(s, t) { if s % 40 == 0 { curve([0, k, 0, m.b(s), 0]) } }`
	files := map[string]string{"f.desc": script, "m.desc": module, "k": "3"}
	dir := directoryWith(t, files)
	sweep := []string{"sweep", "f.desc", "--s", "1..2000", "--t", "1", "--min-rank", "9", "--out", "out"}
	table := string(Must(descCommand(t, dir, sweep...).Output()))
	if !strings.Contains(table, "1950  skipped") || strings.Contains(table, "singular") {
		t.Fatalf("the table is\n%s", table)
	}
	whole := string(Must(os.ReadFile(filepath.Join(dir, "out"))))
	half := strings.Join(strings.SplitAfter(whole, "\n")[:2], "")
	try := func(name, text, stored string, want call) {
		t.Helper()
		Must(0, os.WriteFile(filepath.Join(dir, "out"), []byte(stored), 0o666))
		Must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
		want.args = sweep
		want.check(t, dir)
		Must(0, os.WriteFile(filepath.Join(dir, name), []byte(files[name]), 0o666))
	}
	refused := call{status: 1, stderr: "the family has changed"}
	try("m.desc", "fn b(s) { s + 2 }", half, refused)
	try("k", "5", whole, refused)
	for _, s := range []string{"40", "1000", "1960"} { // a single pair, which a sample would miss
		try("m.desc", "fn b(s) { if s == "+s+" { 7 } else { s + 1 } }", whole, refused)
	}
	try("m.desc", "# A comment.\n"+module, half, call{stdout: table})
	try("f.desc", script+" # A comment.", whole, call{stdout: table})
}

// Before version 3 a file held only the digest of the script's own text. Its survivors show the family.
func TestAnOlderFileIsHeldToItsSurvivors(t *testing.T) {
	const script = `import "m.desc"; fn family(s, t) { curve([0, 0, 0, m.k * s, 0]) }`
	stored := `{"format":"desc-sweep","version":1,"parameters":{"family":"f.desc","digest":"` + digest(script) +
		`","s":[1,1],"t":[1,2],"min_rank":0,"two_descent":false,"width":64,"shard":[1,1]}}
{"s":1,"t":1,"ainvs":[0,0,0,-1,0],"upper":0}
{"checkpoint":{"chunks":1,"counts":{"survivors":1},"done":false}}
`
	for module, want := range map[string]call{
		"k = -2":  {status: 1, stderr: "another curve at (1, 1)"},
		"k = -16": {stdout: "           2  pairs\n           1  isomorphic to another\n           1  survivors\n"},
	} {
		want.args = []string{"sweep", "f.desc", "--s", "1", "--t", "1..2", "--min-rank", "0", "--out", "out"}
		want.check(t, directoryWith(t, map[string]string{"f.desc": script, "m.desc": module, "out": stored}))
	}
}
