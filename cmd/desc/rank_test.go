package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestRankUsage(t *testing.T) {
	dir := directoryWith(t, map[string]string{"curves.txt": "[0,1]\n", "empty.txt": "# none\n"})
	words := strings.Fields
	for _, c := range []call{
		{args: words("rank"), status: 2, stderr: "needs a curve"},
		{args: words("rank [0,1] --file curves.txt"), status: 2, stderr: "not both"},
		{args: words("rank [0,1] --effort -1"), status: 2, stderr: "--effort must"},
		{args: words("rank curves.txt"), status: 1, stderr: "write --file curves.txt"},
		{args: words("rank --file missing.txt"), status: 1, stderr: "missing.txt"},
		{args: words("rank --file empty.txt"), status: 1, stderr: "holds no curve"},
		{args: words("--timeout 500ms -e rank(curve([0,0,1,10^23+1057,0]),effort:12)"), status: 1, stderr: "; so far rank >= "},
		{args: words("rank [0,0]"), status: 1, stderr: "singular"},
	} {
		c.check(t, dir)
	}
}

type rankLine struct {
	Input, Error string
	Lower        int
	Upper        *int
}

func rankLines(t *testing.T, input string, args ...string) (lines []rankLine, text string, status int) {
	t.Helper()
	cmd := descCommand(t, ".", append([]string{"rank", "--json", "--file", "-"}, args...)...)
	cmd.Stdin = strings.NewReader(input)
	out, _ := cmd.Output() // the status is returned
	for line := range strings.Lines(string(out)) {
		var decoded rankLine
		if err := json.Unmarshal([]byte(line), &decoded); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		lines = append(lines, decoded)
	}
	return lines, string(out), cmd.ProcessState.ExitCode()
}

func TestRankFileKeepsItsOrder(t *testing.T) {
	const input = "[-127^2,0]\n[1,2,3]\n[0,0,1,-7,6]\n[0,0]\ny^2 = x^3 + 1\n"
	lines, text, status := rankLines(t, input, "--jobs", "1")
	if _, again, _ := rankLines(t, input, "--jobs", "4"); again != text || status != 1 || len(lines) != 5 {
		t.Fatalf("status %d:\n%s\n%s", status, text, again)
	}
	for i, rank := range []int{1, -1, 3, -1, 0} {
		l := lines[i]
		if l.Input != strings.Split(input, "\n")[i] || (l.Error != "") != (rank < 0) || rank >= 0 && (l.Lower != rank || *l.Upper != rank) {
			t.Errorf("line %d: %+v", i+1, l)
		}
	}
}

// The effort lets the first curve start a class group that would take hours.
func TestRankTimeoutGivesTheIntervalSoFar(t *testing.T) {
	lines, text, status := rankLines(t, "[0,0,1,10^23+1057,0]\n", "--effort", "12", "--no-search", "--timeout", "500ms")
	if status != 0 || len(lines) != 1 || lines[0].Upper != nil || !strings.Contains(text, `"status":"stopped"`) {
		t.Errorf("status %d: %s", status, text)
	}
}
