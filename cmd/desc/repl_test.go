package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// terminal is a user at the prompt.
type terminal struct {
	t      *testing.T
	cmd    *exec.Cmd
	keys   *os.File
	screen *bufio.Reader
}

func openTerminal(t *testing.T, history string) *terminal {
	t.Helper()
	cmd := descCommand(t, "")
	cmd.Env = append(cmd.Env, "TERM=xterm", "DESC_HISTORY="+history)
	term := startOnTerminal(t, cmd)
	term.press("", "Ctrl-D to leave", "> ")
	return term
}

func startOnTerminal(t *testing.T, cmd *exec.Cmd) *terminal {
	t.Helper()
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 40, Cols: 120})
	if err != nil {
		t.Fatal(err)
	}
	hang := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() }) // so that a failure shows the screen
	t.Cleanup(func() {
		hang.Stop()
		_ = file.Close()
	})
	return &terminal{t, cmd, file, bufio.NewReader(file)}
}

// press types keys, and waits for each of the texts to appear in turn.
func (term *terminal) press(keys string, texts ...string) {
	term.t.Helper()
	if _, err := term.keys.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	for _, text := range texts {
		var seen strings.Builder
		for !strings.HasSuffix(seen.String(), text) {
			c, err := term.screen.ReadByte()
			if err != nil {
				term.t.Fatalf("after %q, waiting for %q: %v\n%q", keys, text, err, seen.String())
			}
			seen.WriteByte(c)
		}
	}
}

// enter types a line, and waits for the answer and the next prompt.
func (term *terminal) enter(line, answer string) {
	term.t.Helper()
	term.press(line+"\r", "\n", answer, "> ")
}

func (term *terminal) leave(keys string) {
	term.t.Helper()
	term.press(keys)
	if err := term.cmd.Wait(); err != nil {
		term.t.Errorf("leaving: %v", err)
	}
}

func TestPrompt(t *testing.T) {
	history := filepath.Join(t.TempDir(), "history")
	term := openTerminal(t, history)
	term.enter("6 * 7", "42")
	term.enter("_ + 1", "43")
	term.press("fn twice(n) {\r", "... ")
	term.enter("2*n }", "")
	term.enter("twi\t(50)", "100")
	term.enter("r = {inner: {conductor: 11 * 11}}", "")
	term.enter("r.inn\t.con\t", "121")
	term.enter("?isqrt", "floor of the square root")
	term.enter("?r", "with the fields inner")
	term.enter("twic(1)", "did you mean twice?")
	term.enter(":time 1", "time: ")
	term.enter("twice(617)", "1234")
	term.leave("quit\r")

	term = openTerminal(t, history)
	term.press("\x1b[A\x1b[A", "twice(617)")
	term.press("\x05\x15fn tw")
	term.press("\x1b[A", "fn twice(n) {↵2*n }")
	term.enter("", "")
	term.enter("twice(444)", "888")
	term.leave("quit\r")
}

func TestCtrlCKeepsVariables(t *testing.T) {
	term := openTerminal(t, "")
	term.enter("kept = 111", "")
	for range 3 {
		term.press("kept += 111; print(2^20); while true { }\r", "1048576")
		term.press("\x03", "interrupted", "^\r\n", "> ")
	}
	// The sieve needs many seconds for this product, all of them inside libpari.
	term.enter("hard = next_prime(10^35) * next_prime(3*10^35);", "")
	for range 2 {
		term.press("print(2^20); factor(hard)\r", "1048576")
		time.Sleep(200 * time.Millisecond) // an earlier Ctrl-C passes too, but tests less
		term.press("\x03", "interrupted", "^\r\n", "> ")
		term.enter("factor(2^32 + 1)", "6700417")
	}
	term.press("[1,\r", "... ")
	term.press("987", "987") // once it echoes, the editor has taken Ctrl-C over from the terminal
	term.press("\x03", "> ")
	term.enter("kept", "444")
	term.leave("exit\r")
}

func TestRankShowsTheIntervalSoFarOnATerminal(t *testing.T) {
	// The effort lets the curve, on which (0, 0) has infinite order, start a class group that would take hours.
	term := startOnTerminal(t, descCommand(t, "", "rank", "[0,0,1,10^23+1057,0]", "--effort", "12", "--no-search", "--points", "0,0"))
	term.press("", "rank >= 1 so far; ")
	term.press("\x03", "rank >= 1 for E", "Points: ")
	if err := term.cmd.Wait(); term.cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v, want status 130", err)
	}
}
