package curvetext

import (
	"context"
	"fmt"
	"iter"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/seeded"
	"desc/internal/base/textfile"
)

// Entries yields the Weierstrass equations over Q in a text.
func Entries(text string) iter.Seq[Entry] {
	return Reader{}.Entries(context.Background(), textfile.StreamOf(text, ""))
}

// listed writes the curves of a text with their points, and ! before an error.
func listed(text string) string {
	var all []string
	for e := range Entries(text) {
		if e.Err != nil {
			all = append(all, fmt.Sprintf("%d!%v", e.Line, e.Err))
		} else {
			all = append(all, e.show()+showPoints(e.Points))
		}
	}
	return strings.Join(all, " ")
}

func TestEveryCurveOfAListIsRead(t *testing.T) {
	const a, b, c = "[0,-1,1,-10,-20]", "[0,0,1,-1,0]", "[0,1,1,-2,0]"
	for _, form := range []string{
		"[A,B,C]", "[A, B,\nC]\n", "data = [\\\nA,\\\nB,\\\nC]\n", "data := [*\\\n[*0, -1, 1, -10, -20*],\n[* 0,0,1,-1,0 *],C*];\n",
		"curves = [ # three\n  A, # 11a1\n\n  B,\n  C,\n]", "L = (A, B, C)", "{@ A, B, C @}", "{\nL = [A,\nB, C];\n}", "L = {[\nA,\nB,\nC\n]};",
		"[\nA\nB\nC\n]", "[(0,-1,1,-10,-2\\\n0), (0,0,1,-1,0), <0,1,1,-2,0>]", "[[A, B], [C]]", "[A, B]\n[C]\n", `["A", 'B', "C"]`,
		"[EllipticCurve(A), ellinit(B),\nC]", "[y^2 + y = x^3 - x^2 - 10*x - 20, y^2 + y = x^3 - x, y^2 + y = x^3 + x^2 - 2*x]",
		`[{"ainvs":A},{"ainvs":B},{"ainvs":C}]`, "[\n {\n  \"ainvs\": A\n },\n {\"ainvs\": B}, {\"ainvs\":\nC}\n]",
		`{"count":3,"curves":[{"ainvs":A},B,"C"]}`, "{\n \"curves\": [\n  A,\n  B\n ]\n}\n{\"ainvs\": C}", `{"table":"ec","data":[{"ainvs":A},{"ainvs":B},{"ainvs":C}]}`,
		`{"curves":{"first":A,"second":{"ainvs":B},"third":C}}`, `{"one":{"ainvs":A},"more":[{"ainvs":B},{"ainvs":C}]}`, `{"ainvs":A,"curves":[B,C]}`,
		"{\"curves\":[\n{\"ainvs\":A},\n{\"ainvs\":B},{\"ainvs\":C}]}", "[{'ainvs': A, 'cm': False}, {'ainvs': B}, {'ainvs': C}]",
		`[["11a1", A, []], ["37a1", B, 1], [389, C]]`, "[\"11a1\", A, []]\nB\nC",
		// The layout of LMFDB's downloads for Sage, Magma and GP. A list of five primes is not a curve.
		"# Query \"{'conductor': 11}\"\n\ncolumns = [\"lmfdb_label\", \"bad_primes\", \"ainvs\"]\ndata = [\n[\"11.a2\", [2, 3, 5, 7, 11], A],\n[\"37.a1\", [], B],\n[\"389.a1\", [], C]\n]\n\n" +
			"def create_record(row):\n    out = {col: val for col, val in zip(columns, row)}\n    return out\n\ndef make_data():\n    return [create_record(row) for row in data]\n",
		"// Curves\ncolumns := [\"lmfdb_label\", \"ainvs\"];\ndata := [*\n[*\"11.a2\", A*],\n[*\"37.a1\", B*],\n[*\"389.a1\", C*]\n*];\nRecFormat := recformat<lmfdb_label,ainvs>;\n" +
			"function create_record(row)\n    out := rec<RecFormat|ainvs:=row[2]>;\n    return out;\nend function;\n/*\nThe label [a]\n*/\n",
		"\\\\ Curves\ncolumns = [\"lmfdb_label\", \"ainvs\"];\ndata = {[\n[\"11.a2\", A],\n[\"37.a1\", B],\n[\"389.a1\", C]\n]};\n" +
			"create_record(row) =\n{\nout = Map([\"ainvs\", row[2]]);\nreturn(out);\n}\nmake_data() =\n  [create_record(row)|row<-data]\n",
	} {
		text := strings.NewReplacer("[A", "["+a, " A", " "+a, "\nA", "\n"+a, "(A", "("+a, ":A", ":"+a, `"A`, `"`+a, "B", b,
			"C]", c+"]", "C}", c+"}", "C*", c+"*", "C,", c+",", "C)", c+")", "C @", c+" @", "C\n", c+"\n", `C"`, c+`"`).Replace(form + "\n")
		if got := listed(text); got != "0,-1,1,-10,-20 0,0,1,-1,0 0,1,1,-2,0" {
			t.Errorf("%s\ngot %s", text, got)
		}
	}
}

func TestNoPartOfAListIsPassedOver(t *testing.T) {
	for text, want := range map[string]string{
		"L = [[0,1],\n[0,2]":                                 "0,0,0,0,1 0,0,0,0,2 2!the list that opens on line 1 is never closed",
		"[[0,1],[0,2]] [0,3]":                                "0,0,0,0,1 0,0,0,0,2 1!expected nothing after",
		"[[0,1],\n[1,2,3],\n[0,2]]":                          "0,0,0,0,1 2!column 1: a curve has five",
		`{"ainvs":[0,1]} {"ainvs":[0,2]}`:                    "1!this is not JSON",
		`{"ainvs":[0,1],"ainvs":[0,2]}`:                      "1!this JSON object has a key twice",
		"{\n\"curves\": [\n[0,1],,\n]}":                      "3!this is not JSON",
		"{\"ainvs\":[0,1\n{\"ainvs\":[0,2]}":                 "1!this is not JSON",
		"/* a */ [0,1] /* b */":                              "1!",
		"[0,1]\n/* a\nb */ [0,2]\n/* c */":                   "0,0,0,0,1 2!",
		`{"count":0}`:                                        "1!this JSON object has no curve",
		"{'curves': [{'ainvs': [0,1]}, {'ainvs': [0,2]}]}":   "1!",
		"[0,0,1,-1,0],[1,2]":                                 "1!",
		"11 a 1 [0,-1,1,-10,-20] [0,0,1,-1,0]":               "1!column 25: this line holds another curve",
		"columns = [\"N\", \"r\"]\ndata = [[11, 0]]":         "1!",
		"a4;a6\n12.000;1":                                    "2!a4, column 1: 12.000 may be 12 or 12000",
		"389 a 1 [0,1,1,-2,0] 2 [] [0:0:1] [1:0:1]":          "0,1,1,-2,0(0, 0) (1, 0)",
		`[["37a1",[0,0,1,-1,0],[[0,0]]]]`:                    "0,0,1,-1,0(0, 0)",
		`{"curves":[{"ainvs":[0,1],"points":[["2",3],[]]}]}`: "0,0,0,0,1(2, 3) (0 : 1 : 0)",
	} {
		if got := listed(text); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

// Damaged lists give errors or curves, in order, and never a panic.
func TestDamagedListsAreSafe(t *testing.T) {
	texts := []string{
		"columns = [\"label\", \"ainvs\"]\ndata := {[* [\"11.a\", [0,0,1,-1,0]], // a\n[\"b\", [0,1]] *]};\n/* c\n*/",
		"{\"curves\": [\n{\"ainvs\":[0,[[0,1],[2,3]]],\"field\":\"Q(w, v) with w^2 = 2, v^2 = w\",\"points\":[[[0,1],1],[]]}, [0,1]]}",
		"[[\"37a1\",[0,0,1,-1,0],[[0,0]]], y^2 = x^3 + 1/(t + 1) over Q(t), y^2 = x^3 + t over F_3(t) with t^2 + 1 = 0]",
		"{\"ainvs\":[0,[0,1]],\"field\":{\"base\":\"Q\",\"gen\":\"w\",\"polynomial\":[-2,0,1]}}\n37 a 1 [0,0,1,-1,0] 1 [] [0:0:1]",
	}
	const marks = "[]{}()\"',:\n\\*/ 01t"
	random := arith.NewRandom(5)
	for range seeded.Trials(2000) {
		text := texts[random.IntN(len(texts))]
		for range 1 + random.IntN(3) {
			at, mark := random.IntN(len(text)), random.IntN(len(marks))
			text = text[:at] + marks[mark:mark+random.IntN(2)] + text[min(len(text), at+random.IntN(4)):]
		}
		last := 1
		for e := range (Reader{AnyField: true, Models: true}).Entries(t.Context(), textfile.StreamOf(text, "")) {
			if e.Line < last || fault.Is(e.Err, fault.Internal) {
				t.Fatalf("%s\nafter line %d: line %d, %v", text, last, e.Line, e.Err)
			}
			last = e.Line
		}
	}
}
