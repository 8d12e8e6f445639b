package main

import (
	"fmt"
	"math/big"
	"os/exec"
	goruntime "runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"desc/lang"
)

func TestHabitsFromOtherSystemsGetOurSpelling(t *testing.T) {
	session := defaultOptions().newSession(nil, nil)
	for code, want := range map[string]string{
		"EllipticCurve([0, 1])": "write curve(",
		"ellinit([0, 1])":       "write curve(",
		"Rank(E)":               "did you mean rank?",
		"E.rank()":              "write rank(...)",
		"TorsionSubgroup(E)":    "write E.torsion",
		"E.torsion_subgroup()":  "write E.torsion",
		"conductor(E)":          "write E.conductor",
		"E.conductor()":         "leave out the () after conductor",
		"E.gens()":              "write mordell_weil(E).generators",
		"E(0, 1)":               "point(E, x, y)",
		"E![0, 1]":              "point(E, x, y)",
		"K.<a> = QQ":            "K = field(f)",
	} {
		_, err := session.Run(t.Context(), &lang.Source{Text: "E = curve([0, 1]); " + code})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", code, err, want)
		}
	}
}

func TestSlipsOnTheCommandLine(t *testing.T) {
	call{args: []string{"rank", "0", "-1", "1", "-10", "-20"}, status: 2, stderr: `desc rank "0 -1 1 -10 -20"`}.check(t, "")
	call{args: []string{"[0,1]"}, status: 2, stderr: "desc rank CURVE"}.check(t, "")
	call{args: []string{"sweep", "z9", "--curve-timeout", "-1s"}, status: 2, stderr: "expected a duration"}.check(t, "")
}

func TestHugeInputIsRefused(t *testing.T) {
	for code, want := range map[string]string{
		"curve([1, 10^20000 + 1]).conductor":   "after trial division",
		"local_data(curve([1, 1]), 2^521 - 1)": "below 2^128",
		"local_point(selmer(isogenies(curve([0, 900]), 3)[1].dual).class(2), 2^521 - 1, digits: 2000)": "limited to 251",
	} {
		call{args: []string{"-e", code}, status: 1, stderr: want}.check(t, "")
	}
	call{args: []string{"-e", "factor(6^30000)"}, stdout: "2^30000 * 3^30000\n"}.check(t, "")
}

func TestRankTakesThePrimesThatItCannotFind(t *testing.T) {
	mersenne := func(n uint) *big.Int { return new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), n), big.NewInt(1)) }
	p, q := mersenne(521), mersenne(607)
	curve := fmt.Sprintf("[%d, 0]", new(big.Int).Mul(p, q))
	rank := func(flags ...string) string {
		out, _ := descCommand(t, "", append([]string{"rank", "--no-search", curve}, flags...)...).CombinedOutput()
		return string(out)
	}
	if out := rank(); !strings.Contains(out, "cannot factor") || !strings.Contains(out, "--primes p,q") {
		t.Errorf("without the primes: %s", out)
	}
	if out := rank("--primes", p.String()); !strings.Contains(out, "rank <= ") {
		t.Errorf("with one of them: %s", out)
	}
	call{args: []string{"rank", "[0,1]", "--primes", "7,15"}, status: 1, stderr: "15 is not a prime"}.check(t, "")
	call{args: []string{"rank", "[0,1]", "--primes", "p"}, status: 2, stderr: "expected primes"}.check(t, "")
}

// Each thread's libpari stack would by default reserve more than this cap on the address space.
func TestThreadsShareACappedAddressSpace(t *testing.T) {
	if goruntime.GOOS != "linux" || raceDetector() {
		t.Skip("the cap needs Linux, and the race detector would not start under it")
	}
	self := descCommand(t, "")
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 3000000; exec "$0" rank --jobs 4 --file -`, self.Path)
	cmd.Env, cmd.Stdin = self.Env, strings.NewReader(strings.Repeat("[0,0,1,-7,6]\n", 12))
	if out, err := cmd.CombinedOutput(); err != nil || strings.Count(string(out), "rank = 3 ") != 12 {
		t.Errorf("%v\n%.2000s", err, out)
	}
}

func TestACappedAddressSpaceGivesAPlainError(t *testing.T) {
	if goruntime.GOOS != "linux" || raceDetector() {
		t.Skip("the cap needs Linux, and the race detector would not start under it")
	}
	self := descCommand(t, "")
	for _, code := range []string{"L = []; n = 2^(10^6); while true { append(L, n + len(L)) }", "L = [[0] * (3*10^7) for i in 1..100]"} {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 1800000; exec "$0" -e "$1"`, self.Path, code)
		cmd.Env = self.Env
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), "what ulimit -v leaves") {
			t.Errorf("%s: %.500s", code, out)
		}
	}
}

func raceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
