package builtins

import (
	"strings"
	"testing"
)

func TestCSV(t *testing.T) {
	t.Chdir(t.TempDir())
	for code, want := range map[string]string{
		`R = [{a: -3/4, b: "-x, \"y\"\n", c: nil}, {a: 10^30, b: "007", c: "11e1"}]; write_csv("t.csv", R); read_csv("t.csv") == R`: "true",
		`write_csv("t.csv", [[1, "a b"], [2, nil]]); read_csv("t.csv", header: false)`:                                              `[[1, "a b"], [2, nil]]`,
		`write_csv("t.csv", [[1, 2]], columns: ["my n", "m"]); read_csv("t.csv", numbers: false)[1]["my n"]`:                        `"1"`,
		`write_csv("t.csv", [{E: curve([0, 1]), n: 1}], columns: ["n", "E"]); curve(read_csv("t.csv")[1].E).conductor`:              "36",
		`write_text("t.csv", "a:b:c\n1.5:5.6E+38:−5.0\n"); read_csv("t.csv", delimiter: ":")`:                                       `[{a: "1.5", b: "5.6E+38", c: -5}]`,
		`write_csv("t.csv", [["a;b", 1], ["d;e", 2]]); read_csv("t.csv", header: false)`:                                            `[["a;b", 1], ["d;e", 2]]`,
		`write_text("t.csv", "a;b\n12.000;12.0\n"); read_csv("t.csv")`:                                                              `[{a: "12.000", b: 12}]`,
		`write_text("t.csv", "a,b\n12.000,12.0\n"); read_csv("t.csv")`:                                                              `[{a: 12, b: 12}]`,
		`write_text("t.csv", ""); read_csv("t.csv")`:                                                                                "[]",
		`write_text("t.csv", "a,a\n1,2\n"); read_csv("t.csv")`:                                                                      `two columns named "a"`,
		`write_text("t.csv", "a,b\n1,2,3\n"); read_csv("t.csv")`:                                                                    "t.csv:2: the row has 3 cells",
		`write_csv("t.csv", [{a: 1}, [1, 2]])`:                                                                                      "row 2: it has 2 cells",
		`write_csv("t.csv", [1])`:                                                                                                   "a row is a record",
		`parse_points(curve([0, 1]), "[[0, 1], [1, 1]]")`:                                                                           "point 2, (1, 1), is not on",
	} {
		if got := evaluate(t.Context(), Predeclared(), code); got != want && (!strings.HasPrefix(got, "example:") || !strings.Contains(got, want)) {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}
