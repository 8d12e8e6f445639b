package main

import (
	"os"
	"strings"
	"testing"

	. "desc/internal/curve/fixture"
)

func TestTheVersionIsTheSameEverywhere(t *testing.T) {
	for path, want := range map[string]string{"CITATION.cff": "\nversion: " + version + "\n", "CHANGELOG.md": "\n## " + version + "\n"} {
		if !strings.Contains(string(Must(os.ReadFile("../../"+path))), want) {
			t.Errorf("%s lacks %q", path, want)
		}
	}
	if out := string(Must(descCommand(t, "", "version").Output())); !strings.HasPrefix(out, "desc "+version+", with libpari 2.") {
		t.Error(out)
	}
}

func TestTheManPageHasEveryCommand(t *testing.T) {
	page := string(Must(descCommand(t, "", "doc", "--man").Output()))
	for _, c := range commands {
		if !strings.Contains(page, "\n.SS "+c.name) {
			t.Errorf("it lacks %s", c.name)
		}
	}
	if !strings.Contains(page, `\fB\-\-certificate\fR \fIFILE\fR`) {
		t.Error("it lacks the flags of rank")
	}
}

func TestAScriptChoosesItsStatusAndItsStream(t *testing.T) {
	call{args: []string{"--quiet", "-e", `eprint("note"); try { exit(7) } catch { print("caught") }`}, status: 7, stderr: "note\n"}.check(t, "")
	call{args: []string{"-e", "fn f() { exit() }; print(1); pmap(n -> f(), 1..9); print(2)"}, stdout: "1\n"}.check(t, "")
	call{args: []string{"--timeout", "50ms", "-e", "try { time_limit(99, fn() { while true { } }) } catch { }"},
		status: 1, stderr: "--timeout allows more"}.check(t, "")
}
