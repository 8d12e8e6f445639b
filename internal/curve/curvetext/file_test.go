package curvetext

import (
	"fmt"
	"strings"
	"testing"

	"desc/internal/base/fault"
)

// files gives, for each entry, its line and then its curve or a part of its error.
var files = map[string][]string{
	"# curves\n\n[0,0,1,-1,0]\n// more\n11a1\n% done\ny^2=x^3+1 # six points\n":                             {"3 0,0,1,-1,0", "5 11a1", "7 0,0,0,0,1"},
	"[1,2]\n[1,2,3]\nnonsense\n[3,4]":                                                                       {"1 0,0,0,1,2", "2 !has 3", "3 !nonsense", "4 0,0,0,3,4"},
	"[0,0,1,-1\n[1,2]\n3,4\n":                                                                               {"1 !expected a comma or ]", "2 0,0,0,1,2", "3 0,0,0,3,4"},
	"y^2 = x^3 +\ny^2 = x^3 + 1\n-1 0\n":                                                                    {"1 !found the end", "2 0,0,0,0,1", "3 0,0,0,-1,0"},
	"[1,\n 0, 0,\n 12\\\n34, 5]\n0,0,1,\n-1,0\n1,2,\n3,4,\n":                                                {"1 1,0,0,1234,5", "5 0,0,1,-1,0", "7 0,0,0,1,2", "8 0,0,0,3,4"},
	"[1,\n 0, 0,\n 1.5, 5]\n[1,2]":                                                                          {"1 !line 3, column 2: 1.5 is a decimal", "4 0,0,0,1,2"},
	"y^2 = x^3 + 2\n x\n − 5\ny^2 + y\n = x^3\n":                                                            {"1 0,0,0,2,-5", "4 0,0,1,0,0"},
	"y^2 = x^3 + 123456789012345678901234\n567\n[1,2]":                                                      {"1 !line 2, column 1", "3 0,0,0,1,2"},
	"Elliptic Curve defined by y^2 = x^3 +\n 5*x + 1\nover Rational\nField\nE := EllipticCurve(\n[1,2]\n);": {"1 0,0,0,5,1", "5 0,0,0,1,2"},
	"Elliptic Curve defined by y^2 = x^3 + 1\nover GF(5)\n":                                                 {"1 !only curves over Q"},
	"\\begin{align}\ny^2 &= x^3 \\\\\n &+ 7\n\\end{align}\n[1,2]":                                           {"1 0,0,0,0,7", "5 0,0,0,1,2"},
	"data := [\\\n[0,0,1,-1,0],\n[1,2]\n];\n":                                                               {"2 0,0,1,-1,0", "3 0,0,0,1,2"},
	"11 a 1 [0,-1,1,-10,-20] 0 5\n37 a 1 [0,0,1,-1,0] 1 1\n":                                                {"1 0,-1,1,-10,-20", "2 0,0,1,-1,0"},
	"Curves of rank 1,,,,,\nname,a6,a4,A_3,a2,a1\n\"E, first\",0,-1,1,0,0\n,,,,,\nF,5.6E+38,1,0,0,0\nG,1,2\nH,1,,0,0,0\nI,'7,=\"8\",0,0,0": {
		"3 0,0,1,-1,0", "5 !a6, column 1: 5.6E+38 is a rounded", "6 !3 cells", "7 !a4, column 1: expected a rational", "8 0,0,0,8,7"},
	"sep=;\na1;a2;a3;a4;a6\n0;0;1;-1;0;\n0;0;0;1;5,6E+38\n0;0;0;1;123456789012345000000": {"3 0,0,1,-1,0", "4 !5,6E+38 is a rounded", "5 !rounded to 15 digits"},
	"rank\tainvs\tlabel\n1\t[0, 0, 1, -1, 0]\t37a1\n0\t[1]\tnone\n":                      {"2 0,0,1,-1,0", "3 !cell 2, column 1"},
	"label,ainvs\n37a1,\"[0,0,1,\n-1,0]\"\nb,[1,2]\nc,\"[1,2]\nd,[3,4]":                  {"2 0,0,1,-1,0", "4 0,0,0,1,2", "5 !cell 2", "6 0,0,0,3,4"},
	"N,Cremona label\n11,11a1\n":                       {"2 11a1"},
	"# a6,a4\n1,2\n[3,4]\n":                            {"2 0,0,0,2,1", "3 0,0,0,3,4"},
	"a1 a2 a3 a4 a6 rank\n0  0  1 -1  0  1\n":          {"2 0,0,1,-1,0"},
	"A,B\n1,2\n":                                       {"2 0,0,0,1,2"},
	"ainvs\n\"[1,2]\"\n":                               {"2 0,0,0,1,2"},
	"My curve list\n1,2\n":                             {"2 0,0,0,1,2"},
	"N,r\n11,0\n":                                      {"2 !cannot tell which"},
	"first\t[0,0,1,-1,0]\t1\n[0,0,1,-1,0],[0,0,1,1,0]": {"1 0,0,1,-1,0", "2 !expected the end"},
}

func TestEntries(t *testing.T) {
	for text, want := range files {
		var got []string
		for e := range Entries(text) {
			if e.Err != nil {
				got = append(got, fmt.Sprintf("%d !%v", e.Line, e.Err))
			} else {
				got = append(got, fmt.Sprintf("%d %s", e.Line, e.show()))
			}
		}
		right := len(got) == len(want)
		for i := 0; right && i < len(want); i++ {
			line, cause, isError := strings.Cut(want[i], "!")
			right = got[i] == want[i] || isError && strings.HasPrefix(got[i], line+"!") && strings.Contains(got[i], cause)
		}
		if !right {
			t.Errorf("%s\ngot  %q\nwant %q", text, got, want)
		}
	}
}

func TestEverySpellingWorksInAFile(t *testing.T) {
	for want, texts := range spellings {
		count := 0
		for e := range Entries(strings.Join(texts, "\n")) {
			if count++; e.Err != nil || e.show() != want || strings.Contains(e.Input, "\n") {
				t.Errorf("%s: got %v, %v", e.Input, e.Curve, e.Err)
			}
		}
		if count != len(texts) {
			t.Errorf("%s: %d entries for %d spellings", want, count, len(texts))
		}
	}
}

func FuzzEntries(f *testing.F) {
	for text := range files {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		last := 0
		for e := range Entries(text) {
			if e.Line < last || fault.Is(e.Err, fault.Internal) || e.Err == nil && e.show() == "" {
				t.Fatalf("after line %d: %v", last, e)
			}
			last = e.Line
		}
	})
}

func BenchmarkEntries(b *testing.B) {
	text := strings.Repeat("[1,-1,1,-1234567,89012345678]\n", 1000)
	for b.Loop() {
		for range Entries(text) {
		}
	}
}

func TestSpreadsheetHabitsAreRefused(t *testing.T) {
	for _, row := range []string{"E,(1),0", "Total,3,-13"} {
		for entry := range Entries("name,a4,a6\n" + row) {
			if entry.Err == nil {
				t.Errorf("%s is read as %s", row, entry.show())
			}
		}
	}
}
