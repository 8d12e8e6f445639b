package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// converse writes each question, and waits for a line with its answer before it writes the next.
func converse(t *testing.T, cmd *exec.Cmd, dialogue ...string) {
	t.Helper()
	questions, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if cmd.Stderr = cmd.Stdout; err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	answers := bufio.NewReader(stdout)
	for i := 0; i < len(dialogue); i += 2 {
		if _, err := io.WriteString(questions, dialogue[i]); err != nil {
			t.Fatal(err)
		}
		if line, err := answers.ReadString('\n'); !strings.Contains(line, dialogue[i+1]) {
			t.Errorf("%q: got %q, %v", dialogue[i], line, err)
		}
	}
	_ = questions.Close()
	_ = cmd.Wait() // a dialogue may end in an error
}

func TestRankAnswersEachLineAsItArrives(t *testing.T) {
	converse(t, descCommand(t, "", "rank", "--json", "--file", "-"),
		"[0,0,1,-1,0]\n", `"lower":1,"upper":1`, "y^2 = x^3 + 1\n", `"lower":0,"upper":0`, "[0,0]\n", "standard input:3: ", "", `"error":`,
		"[0,1,1,\n-2,0]\n", `"lower":2,"upper":2`)
}

func TestAScriptOnAPipeRunsAsItArrives(t *testing.T) {
	converse(t, descCommand(t, "", "--timeout", "1m"),
		"fn f(n) { g(n) + 1 }\nprint(1)\n", "1", "fn g(n) {\n2*n }; print(f(20))\n", "41", "if true { print(2) }\n", "2", "1/0\n", "<stdin>:6:2: value error")
}

// The Python of the manual and the tests of the client are run with a desc on the PATH that is this test binary.
func TestThePythonClient(t *testing.T) {
	page, err := os.ReadFile("../../docs/python.md")
	if err != nil {
		t.Fatal(err)
	}
	self, dir := descCommand(t, ""), t.TempDir()
	if err := os.Symlink(self.Path, filepath.Join(dir, "desc")); err != nil {
		t.Fatal(err)
	}
	var program, want string
	for _, block := range fencedBlock.FindAllStringSubmatch(string(page), -1) {
		switch block[1] {
		case "python":
			program += block[2]
		case "output":
			want += block[2]
		}
	}
	python := func(args ...string) ([]byte, error) {
		cmd := exec.CommandContext(t.Context(), "python3", args...)
		cmd.Dir, cmd.Env = "../../python", append(self.Env, "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))
		return cmd.CombinedOutput()
	}
	if out, err := python("-c", program); err != nil || want == "" || string(out) != want {
		t.Errorf("%v\n%s", err, out)
	}
	if out, err := python("test_desc_ec.py"); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
