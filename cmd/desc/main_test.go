package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestMain lets the test binary stand in for desc, so that tests see real streams, signals and statuses.
func TestMain(m *testing.M) {
	if os.Getenv("DESC_TEST_AS_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

func descCommand(t *testing.T, dir string, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "DESC_TEST_AS_MAIN=1")
	return cmd
}

// call is a run of desc, with all that it must print and a part of what it must complain.
type call struct {
	args           []string
	stdin          string
	status         int
	stdout, stderr string
}

func (c call) check(t *testing.T, dir string) {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := descCommand(t, dir, c.args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.stdin), &stdout, &stderr
	err := cmd.Run()
	if cmd.ProcessState.ExitCode() != c.status || stdout.String() != c.stdout ||
		!strings.Contains(stderr.String(), c.stderr) || c.stderr == "" && stderr.Len() > 0 {
		t.Errorf("desc %q: %v\nstdout: %s\nstderr: %s\nwant status %d, %q and %q", c.args, err, &stdout, &stderr, c.status, c.stdout, c.stderr)
	}
}

// directoryWith returns a new directory that holds the given files.
func directoryWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestCommandLine(t *testing.T) {
	dir := directoryWith(t, map[string]string{"args.desc": "\ufeffprint(args)\r\n7\r\n"})
	words := strings.Fields
	for _, c := range []call{
		{args: words("-e 6/4"), stdout: "3/2\n"},
		{args: words("-e a=1")},
		{stdin: "print(1); 2", stdout: "1\n"},
		{args: words("--seed 1 args.desc a -3 --jobs=1 --own -- --quiet"), stdout: `["a", "-3", "--own", "--quiet"]` + "\n"},
		{args: words("-e print(1);1/0"), status: 1, stdout: "1\n", stderr: "<-e>:1:11: value error: division by zero\n"},
		{args: words("absent.desc"), status: 1, stderr: "desc: cannot read absent.desc"},
		{args: words("doc binomal"), status: 1, stderr: "did you mean binomial?"},
		{args: words("tset"), status: 2, stderr: "did you mean test?"},
		{args: words("--bogus"), status: 2, stderr: "bogus"},
		{args: words("test --jobs 0 ."), status: 2, stderr: "positive integer"},
		{args: words("--memory lots -e 1"), status: 2, stderr: "such as 500M"},
		{args: words("test"), status: 2, stderr: "expected a script"},
		{args: words("--timeout 20ms"), stdin: "while true { try { while true { } } catch { } }", status: 1, stderr: "stopped after 20ms"},
		{args: words("--memory 32M"), stdin: "L = []; for i in 1..5000 { append(L, 2^(10^6)) }", status: 1, stderr: "more than 32 MB"},
		{args: words("--memory 32M"), stdin: "for i in 1..300 { L = [0] * 10^5 }; print(len(L))", stdout: "100000\n"},
	} {
		c.check(t, dir)
	}
}

func TestSeedFixesRandomChoices(t *testing.T) {
	draw := func(seed string) string {
		out, err := descCommand(t, "", "-e", "random(1, 10^30)", "--seed", seed).Output()
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	if a, again, b := draw("1"), draw("1"), draw("2"); a != again || a == b {
		t.Errorf("seeds 1, 1 and 2 gave %q, %q and %q", a, again, b)
	}
}

func TestInterruptedScript(t *testing.T) {
	cmd := descCommand(t, "", "-e", `print("started"); while true { }`)
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(stdout).ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v, want status 130", err)
	}
}

func TestTestCommand(t *testing.T) {
	dir := directoryWith(t, map[string]string{"a.desc": "print(1); print(2)", "a.out": "1\n3\n", "b.desc": "assert true", "c.txt": "assert 1 > 2"})
	for _, c := range []call{
		{args: []string{"test", "."}, status: 1, stderr: "1 of 2 scripts failed",
			stdout: "FAIL a.desc\na.out:2: the output differs\n    recorded: 3\n    printed:  2\nok   b.desc\n"},
		{args: []string{"test", ".", "--update", "--quiet"}},
		{args: []string{"test", "a.desc"}, stdout: "ok   a.desc\n"},
		{args: []string{"test", "c.txt"}, status: 1, stderr: "1 of 1", stdout: "FAIL c.txt\nc.txt:1:1: assertion failed: 1 > 2\n    assert 1 > 2\n    ^\n"},
	} {
		c.check(t, dir)
	}
}

func TestFmtCommand(t *testing.T) {
	dir := directoryWith(t, map[string]string{"a.desc": "print( 1+2 )", "b.desc": "b = 1\n", "c.txt": "c := 1"})
	for _, c := range []call{
		{args: []string{"fmt", "--check", "."}, status: 1, stdout: "a.desc\n"},
		{args: []string{"fmt", "."}, stdout: "a.desc\n"},
		{args: []string{"fmt", "--check", "."}},
		{args: []string{"a.desc"}, stdout: "3\n"},
		{args: []string{"fmt", "c.txt"}, status: 1, stderr: "c.txt:1:3: syntax error"},
		{args: []string{"fmt", "-"}, stdin: "a=1 # one", stdout: "a = 1 # one\n"},
	} {
		c.check(t, dir)
	}
}
