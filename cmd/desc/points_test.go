package main

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

// 389a1 has rank 2, with the generators (-1, 1) and (0, 0) (Cremona's tables).
const curve389 = "[0,1,1,-2,0]"

func TestRankStartsFromKnownPoints(t *testing.T) {
	dir := directoryWith(t, map[string]string{"page.txt": "Independent points of infinite order:\r\n\r\nP1 = [-1, 1]\r\nP2 = [0, 0]\r\n", "bad.txt": "[0, 0]\n[1, y]\n"})
	rank := func(points ...string) []string {
		args := []string{"rank", "--brief", "--no-search", curve389}
		for _, p := range points {
			args = append(args, "--points", p)
		}
		return args
	}
	const closed, half = curve389 + ": rank = 2\n", curve389 + ": 1 <= rank <= 2\n"
	for _, c := range []call{
		{args: rank("[[-1,1],[0,0]]"), stdout: closed},
		{args: rank("page.txt"), stdout: closed},
		{args: rank("(0 : 0 : 1)", "-1,1"), stdout: closed},
		{args: rank("-"), stdin: "[ (0 : 1 : 0), (0 : 0 : 1), (0 : -1 : 1) ]", stdout: half},
		{args: slices.Delete(rank("[0,0], [1,2]"), 1, 2), status: 1, stderr: "point 2, (1, 2), is not on y^2 + y = x^3 + x^2 - 2*x"},
		{args: slices.Delete(rank("(1 : 1 : 0)"), 1, 2), status: 1, stderr: "point 1, (1 : 1 : 0), is not on"},
		{args: slices.Delete(rank("bad.txt"), 1, 2), status: 1, stderr: "bad.txt, line 2, column 5: expected a rational number"},
		{args: rank("absent.txt"), status: 1, stderr: "cannot read absent.txt"},
		{args: append(rank("[0,0]"), "[0,0]"), status: 2, stderr: "goes with one curve"},
		{args: append(rank(), "--csv"), status: 2, stderr: "choose one"},
	} {
		c.check(t, dir)
	}
}

func runRank(t *testing.T, input string, args ...string) string {
	t.Helper()
	cmd := descCommand(t, "", append([]string{"rank", "--file", "-"}, args...)...)
	cmd.Stdin = strings.NewReader(input)
	out, _ := cmd.Output() // some inputs have a bad line
	return string(out)
}

// Without a search, a lower bound can only have come from the points in the earlier output.
func TestAHuntGoesOnFromItsOwnOutput(t *testing.T) {
	const input = "y^2 + y = x^3 + x^2 - 2x\n[-25, 0]\n[0, 1]\n[-1/16, 1/64]\n"
	for _, format := range []string{"--quiet", "--json", "--csv"} {
		first := runRank(t, input, format)
		again := runRank(t, first, format, "--no-search")
		var ranks []string
		for line := range strings.Lines(runRank(t, again, "--brief", "--no-search")) {
			ranks = append(ranks, strings.TrimSpace(line[strings.LastIndex(line, ":")+1:]))
		}
		if !slices.Equal(ranks, []string{"rank = 2", "rank = 1", "rank = 0", "rank = 1"}) || format == "--csv" && again != first {
			t.Errorf("%s: got %q from\n%s\n%s", format, ranks, first, again)
		}
	}
}

func TestCSVKeepsTheOtherColumns(t *testing.T) {
	const input = "name;upper;a4;a6;Points\n\"=1+1, \"\"five\"\"\";high;-25;0;(-4, 6)\n@b;;0;1;(1, 1)\n"
	rows, err := csv.NewReader(strings.NewReader(runRank(t, input, "--csv", "--no-search"))).ReadAll()
	want := [][]string{
		{"name", "input_upper", "a4", "a6", "ainvs", "lower", "upper", "assumes", "points", "error"},
		{`'=1+1, "five"`, "high", "-25", "0", "[0, 0, 0, -25, 0]", "1", "1", "", "[[-4, 6]]", ""},
		{"'@b", "", "0", "1", "", "", "", "", "(1, 1)", "point 1, (1, 1), is not on y^2 = x^3 + 1"},
	}
	if !slices.EqualFunc(rows, want, slices.Equal) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestRankReadsASweep(t *testing.T) {
	dir := t.TempDir()
	table, err := descCommand(t, dir, strings.Fields("sweep z9 --s -17..-17 --t 1..4 --min-rank 3 --out z9.jsonl")...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, table)
	}
	out, err := descCommand(t, dir, "rank", "--brief", "--no-search", "--file", "z9.jsonl").CombinedOutput()
	if err != nil || !strings.HasPrefix(string(out), "s = -17, t = 2: ") || strings.Contains(string(out), "error") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestOtherEquationsInEachFormat(t *testing.T) {
	const input = "name,equation,points\nLegendre,x^3 + y^3 = 6,\"(17/21, 37/21), (37/21, 17/21)\"\ncircle,x^2 + y^2 = 3,\n"
	for format, wanted := range map[string][]string{
		"--json": {`"lower":1,"upper":1`, `"equation":"x^3 + y^3 = 6","variables":["x","y"],`,
			`"soluble":true,"equation_points":[["17/21","37/21"],`, `"soluble":false,"equation_points":[],"obstructions":[2,3]`},
		"--csv":   {"name,equation,soluble,equation_points,ainvs,", `Legendre,x^3 + y^3 = 6,true,"[[17/21, 37/21], `, "circle,x^2 + y^2 = 3,false,"},
		"--quiet": {"rank = 1 for E: y^2 = x^3 - 243\n  E is the Jacobian of C: x^3 + y^3 = 6\n", "genus 0 for C: x^2 + y^2 = 3\n"},
	} {
		out := runRank(t, input, format, "--no-search")
		for _, want := range wanted {
			if !strings.Contains(out, want) {
				t.Errorf("%s lacks %s:\n%s", format, want, out)
			}
		}
		if again := runRank(t, out, "--brief", "--no-search"); !strings.Contains(again, ": rank = 1\n") || !strings.HasSuffix(again, "genus 0; has no rational point\n") {
			t.Errorf("%s reads back as\n%s", format, again)
		}
	}
}

// x^3 + y^3 = 1 has rank 0 over Q, and rank 1 over Q(sqrt 2), where (18 + 17w)/42 and (18 - 17w)/42 solve it.
func TestRankOverANumberField(t *testing.T) {
	const over = " over Q(w) with w^2 - 2 = 0: rank = 1\n"
	words := strings.Fields
	for _, c := range []call{
		{args: words("rank --brief --field w^2-2 [0,-432]"), stdout: "[0,-432]" + over},
		{args: words("rank --brief --no-search --field w^2-2 27a1"), stdout: "27a1 over Q(w) with w^2 - 2 = 0: 0 <= rank <= 1\n"},
		{args: words("rank --brief --no-search --field w^2-2 [0,-432] --points (14,34*w)"), stdout: "[0,-432]" + over},
		{args: words("rank --field x^2-2 [0,x] --points (x,1)"), status: 1, stderr: "point 1, (a, 1), is not on y^2 = x^3 + a over Q(a)"},
		{args: words("rank --field w^2-4 [0,1]"), status: 1, stderr: "product of fields"},
		{args: words("rank --field w^2-v [0,1]"), status: 2, stderr: "polynomial in one variable"},
		{args: words("rank --field w^2-2 y^2=x^4+1"), status: 1, stderr: "over a number field, the equation must"},
	} {
		c.check(t, "")
	}
	for _, format := range []string{"--quiet", "--json", "--csv"} {
		first := runRank(t, "[0,-432]\n", format, "--field", "w^2 - 2")
		if again := runRank(t, first, "--brief", "--no-search"); !strings.HasSuffix(again, over) {
			t.Errorf("%s reads back as %s", first, again)
		}
	}
}
