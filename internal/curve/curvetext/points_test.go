package curvetext

import (
	"fmt"
	"io"
	"iter"
	"strings"
	"testing"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/base/textfile"
)

func showPoints(points []Point) string { return strings.Join(seq.Map(points, Point.String), " ") }

var pointSpellings = map[string][]string{
	"(-1, 0) (1/4, -5/8)": {
		"[[-1, 0], [1/4, -5/8]]", "%2 = [[-1, 0], [1/4, -5/8]]", "[2, 2, 0, [[-1, 0], [1/4, -5/8]]]", // GP
		"[(-1 : 0 : 1), (1/4 : -5/8 : 1)]", "((-1 : 0 : 1), (1/4 : -5/8 : 1))", "[E(-1, 0), E.point([1/4, -5/8])]", "sage: [E((-1,0)), E([1/4,-5/8,1])]",
		"[ (-1 : 0 : 1), (1/4 : -5/8 : 1) ]\ntrue true", "{@ (-1 : 0 : 1), (1/4 : -5/8 : 1) @}", "pts := [E![-1, 0], E ! [1/4, -5/8, 1]];", "[E | [-1,0], [1/4,-5/8]]", // Magma
		"Independent points of infinite order:\n\nP1 = [-1, 0]\nP2 = [1/4,\n  -5/8]\n", "P₁ = (−1, 0), P₂ = (¼, −5/8).", "1. (-1, 0)\n2. (1/4, -5/8)",
		`$P_{1} = \left(-1, 0\right)$, $P_2 = (\frac{1}{4}, -\frac58)$`, "Generator 1 is [-1:0:1]; height 0.46\nGenerator 2 is [1/4:-5/8:1]; height 1.27",
		"Points: (-1, 0), (1/4, -5/8)", `[[-1,0],["1/4","-5/8"]]`, "```text\n(-1, 0) (1/4, -5/8)\n```", "[-1;0];[1/4;-5/8]",
	},
	"(0 : 1 : 0) (0 : 1 : 0) (1234, 2)": {"[[0], [0], [12\\\n34, 2]]", "Torsion points: O, O, [1234, 2]", "[E(0), E!0, (1234, 2)]", "[(0 : 1 : 0), (0:1:0), (1234:2:1)]"},
	"(3, -5)":                           {"3,-5", "3 -5", "[3,-5]", "((3), -5)"},
	"":                                  {"", "[]", "[ ]", "[0, 0, 0, []]"},
}

func TestSpellingsOfPoints(t *testing.T) {
	for want, texts := range pointSpellings {
		for _, text := range texts {
			if points, err := (Reader{}).Points(text); err != nil || showPoints(points) != want {
				t.Errorf("%s: got %v, %v", text, points, err)
			}
		}
	}
	for text, want := range map[string]string{
		"[[1,2],[3]]": "column 8: a point has two coordinates", "[1,2,3,4]": "this has 4", "[[1,2]": "expected ]", "[1.5, 2]": "is a decimal",
		"[1e20, 2]": "rounded", "[1 -2]": "comma missing", "1,2,3,4": "expected a point", "[x, y]": "expected a point", "[1,2]]": "expected a point",
		strings.Repeat("[", 999): "nested more than",
	} {
		if _, err := (Reader{}).Points(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzPoints(f *testing.F) {
	for _, texts := range pointSpellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		points, err := Reader{}.Points(text)
		if fault.Is(err, fault.Internal) {
			t.Fatal(err)
		} else if err != nil {
			return
		}
		if again, err := (Reader{}).Points(showPoints(points)); !fault.Is(err, fault.Limit) && showPoints(again) != showPoints(points) {
			t.Fatalf("%v reads back as %v, %v", points, again, err)
		}
	})
}

func TestCurvesComeWithTheirPoints(t *testing.T) {
	const want = "0,0,1,-1,0 (0, 0) (1/4, -5/8); 0,0,0,0,1 ; "
	for _, text := range []string{
		"name,ainvs,points\nE,\"[0,0,1,-1,0]\",\"(0, 0), (1/4, -5/8)\"\nF,[0,1]",
		"```csv\nMy report,,\n,,\nname,ainvs,points\nE,[0,0,1,-1,0],\"(0, 0), (1/4, -5/8)\"\nF,[0,1],\n```\n",
		"Generators\tequation\n[(0:0:1), (1/4:-5/8:1)]\ty^2+y=x^3-x\n\ty^2=x^3+1",
		"a3;a4;a6;points\n1;-1;0;[[0,0],[1/4,-5/8]]\n0;0;1",
		"input,ainvs,points\n37a1,\"[0,0,1,-1,0]\",\"[[0,0],[1/4,-5/8]]\"\n\"[0,1]\",,\n",
		`{"input":"37a1","ainvs":[0,0,1,-1,0],"points":[[0,0],["1/4","-5/8"]],"steps":[]}` + "\n" + `{"input":"[0,1]","error":"timeout"}`,
		"1 <= rank <= 3 (assuming GRH) for E: y^2 + y = x^3 - x\n  1. A step, so rank <= 3.\n  Points: (0, 0), (1/4, -5/8)\n  E2, isogenous to E: y^2 = x^3 + 2\n" +
			"rank >= 0 for E: y^2 = x^3 + 1\n  Next: allow more time.\n",
		`{"format":"desc-sweep","version":1}` + "\n" + `{"s":1,"t":2,"ainvs":[0,0,1,-1,0],"points":[[0,0],["1/4","-5/8"]]}` + "\n" + `{"s":2,"t":2,"undecided":"timeout"}` + "\n" +
			`{"checkpoint":{"chunks":1}}` + "\n" + `{"s":3,"t":2,"ainvs":[0,0,0,0,"1"],"upper":0}` + "\n" + `{"s":4,"t":2,"ainvs":[0,0,0,0,1`,
	} {
		got := ""
		for e := range Entries(text) {
			if e.Err != nil {
				t.Fatalf("%s\n%v", text, e.Err)
			}
			got += fmt.Sprintf("%s %s; ", e.show(), showPoints(e.Points))
		}
		if got != want {
			t.Errorf("%s\ngot %s", text, got)
		}
	}
}

func TestEachEntryComesBeforeTheNextIsWritten(t *testing.T) {
	r, w := io.Pipe()
	next, stop := iter.Pull(Reader{}.Entries(t.Context(), textfile.NewStream(t.Context(), r, "pipe")))
	defer stop()
	for _, step := range [][2]string{
		{"[1,2]\n", "0,0,0,1,2"}, {"y^2 = x^3 + 3\n\n", "0,0,0,0,3"}, {"y^2 = x^3 + 4\n", "0,0,0,0,4"}, {"+ 5\n", "!"},
		{"[0,0,\n1,-1,0]\n", "0,0,1,-1,0"}, {"[1,\n\n", "!"}, {"name,a4,a6\nE,6,7\n", "0,0,0,6,7"},
	} {
		if _, err := io.WriteString(w, step[0]); err != nil {
			t.Fatal(err)
		}
		if e, _ := next(); (e.Err != nil) != (step[1] == "!") || e.Err == nil && e.show() != step[1] {
			t.Errorf("%q: got %v", step[0], e)
		}
	}
}

func TestOverANumberField(t *testing.T) {
	r, err := Reader{}.Over("w^2 - w - 1")
	if err != nil {
		t.Fatal(err)
	}
	k := r.Field
	for _, text := range []string{
		"[0, w + 1, 0, 2*w, (1 - w)/2]", "[0, w^2, 0, 2w, -1/2*w + 1/2]", "y^2 = x^3 + (w+1)x^2 + 2wx + 1/2 - w/2", "EllipticCurve(K, [0, w+1, 0, 2*w, (1-w)/2])",
		"EllipticCurve([K | 0, w+1, 0, 2*w, (1-w)/2])", "ellinit([0, Mod(w + 1, w^2 - w - 1), 0, 2*w, (1-w)/2], nf)", `[0,"w + 1",0,"2*w","-1/2*w + 1/2"]`,
	} {
		if c, err := (Reader{Field: k}).Read(text); err != nil || c.Field != k || c.show() != "0,w + 1,0,2*w,-1/2*w + 1/2" {
			t.Errorf("%s: got %v, %v", text, c, err)
		}
	}
	if points, err := (Reader{Field: k}).Points("[((w + 1)/2 : w : 1), [w, Mod(2, w^2-w-1)]]"); showPoints(points) != "(1/2*w + 1/2, w) (w, 2)" {
		t.Errorf("got %v, %v", points, err)
	}
	for text, want := range map[string]string{"[0, v]": "the generator w", "[0, Mod(w, w^2 - 2)]": "not an element", "[0, 1/2w]": "two ways"} {
		if _, err := (Reader{Field: k}).Read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	for text, want := range map[string]string{"x^2+1": "a", "phi^2 = phi + 1": "phi", "2t³ − 1": "t", "x^2 + y": "", "5": "", "w^2": "", "w^999": ""} {
		if r, err := (Reader{}).Over(text); (err != nil) != (want == "") || err == nil && r.Field.Name() != want {
			t.Errorf("%s: got %v, %v", text, r.Field, err)
		}
	}
}

func TestAnEntryNamesItsOwnField(t *testing.T) {
	for _, text := range []string{
		"rank = 1 for E: y^2 = x^3 + a over Q(a) with a^2 - 2 = 0\n  Points: (a, 1)",
		`{"ainvs":[0,0,0,0,"a"],"field":"Q(a) with a^2 - 2 = 0","points":[["a",1]]}`,
		`{"ainvs":[0,0,0,0,[0,"2/2"]],"field":"Q(a) with a^2 - 2 = 0","points":[[[0,1],1]]}`,
		"field,ainvs,points\nx^2 - 2,[0,x],[x,1]",
		"equation;points\nElliptic Curve defined by y^2 = x^3 + a over Number Field in a with defining polynomial x^2 - 2;(a : 1 : 1)",
	} {
		got := ""
		for e := range Entries(text) {
			if e.Err != nil {
				t.Fatalf("%s: %v", text, e.Err)
			}
			got += fmt.Sprint(e.Field.Relations(), "; ", e.show(), e.Points)
		}
		if got != "a^2 - 2 = 0; 0,0,0,0,a[(a, 1)]" {
			t.Errorf("%s: got %s", text, got)
		}
	}
	for cell, refused := range map[string]bool{"Q(i)": true, "2.2.5.1": true, "x^2 + y": true, "Q": false, "Rational Field": false, "": false} {
		for e := range Entries("field,ainvs\n" + cell + ",[0,1]") {
			if (e.Err != nil) != refused || e.Field != nil {
				t.Errorf("%s: got %v", cell, e)
			}
		}
	}
}

func TestOtherModels(t *testing.T) {
	for text, want := range map[string]string{
		"v^2 = u^4 + 1": "-x^4 + y^2 - 1", "y^2 = x^4 + 3z^4": "-x^4 + y^2 - 3", "3x^3 + 4y^3 + 5z^3": "3*x^3 + 4*y^3 + 5",
		"a^3 + b^3 + c^3 = 5abc": "x^3 + y^3 - 5*x*y + 1",
		"a^2 + b^2 = 3c^2":       "x^2 + y^2 - 3", "y^2 = 4x^3 - 4x + 1": "-4*x^3 + y^2 + 4*x - 1",
	} {
		if c, err := (Reader{Models: true}).Read(text); err != nil || c.Model == nil || c.Model.Equation.String() != want {
			t.Errorf("%s: got %v, %v", text, c.Model, err)
		}
	}
	for text, want := range map[string]string{
		"x^2 + y^2 = z^2 and x^2 + 59y^2 = w^2": "2 4", "x1*x2 - x3^2, x_1^2 + x_{4}^2 = 0;": "2 4", "x^2 = y^2 + z^2 = 2w^2": "2 4", "x3 + y3 = 9z3": "1 3",
	} {
		forms, err := Equations(text)
		vars := map[string]bool{}
		for _, f := range forms {
			for _, name := range f.Vars() {
				vars[name] = true
			}
		}
		if got := fmt.Sprint(len(forms), len(vars)); err != nil || got != want {
			t.Errorf("%s: got %v, %v", text, forms, err)
		}
	}
}
