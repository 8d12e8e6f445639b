package curvetext

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

func (c Curve) show() string {
	if c.Label != "" {
		return c.Label
	}
	return strings.Join(seq.Map(c.Ainvs[:], nf.Elem.String), ",")
}

var spellings = map[string][]string{
	"0,-1,1,-10,-20": {
		"[0,-1,1,-10,-20]", " [ 0, -1, 1, -10, -20 ]; ", "(0, -1, 1, -10, -20)", "{0,-1,1,-10,-20}", "<0,-1,1,-10,-20>",
		"0,-1,1,-10,-20", "0 -1 1 -10 -20", "0\t-1\t1\t-10\t-20", "0;-1;1;-10;-20", "[0 -1 1 -10 -20]", "0,-1,1,-10,-20,,,",
		"[0, −1, 1, –10, －20]", `["0", "-1", "1", "-10", "-20"]`, `"0","-1","1","-10","-20"`, "'[0,-1,1,-10,-20]'", "[0.0, -1.0, 1.0, -10.0, -20.0]",
		"[0,-1,1,-2*5,-2^2*5,]", "[0,-1,1,-10,-20] # conductor 11", "[0,-1,\n 1,-10,\n -2\\\n0]", `"0,-1,1,-10,-20"`, "$[0, -1, 1, -10, -20]$",
		"y^2 + y = x^3 - x^2 - 10*x - 20", "y^2+y=x^3-x^2-10x-20", "y² + y = x³ − x² − 10x − 20", "Y^2 + Y = X^3 - X^2 - 10X - 20.",
		"x^3 - x^2 - 10x - 20 = y(y + 1)", "y**2 + y + 20 == x**3 - x**2 - 10*x", "y^2 + y - x^3 + x^2 + 10*x + 20", "2y^2+2y=2x^3-2x^2-20x-40",
		`$E_1 : y^{2} + y = x^{3} - x^{2} - 10\,x - 20$`, `\({y}^2+{y}={x}^{3}-{x}^{2}-10{x}-20\)`, `\[ E/\mathbb{Q}\colon y^2+y = x^3-x^2-10\left(x+2\right) \]`,
		`\begin{equation} y^2+y &= x^3 - x^2 \\ &\quad - 2\cdot 5x - 20 \end{equation}`, "𝑦²+𝑦=𝑥³−𝑥²−10𝑥−20", "E₁: y2 + y = x3 − x2 − 10x − 20",
		"y^2z+yz^2=x^3-x^2z-10xz^2-20z^3", "v^2 + v = u^3 - u^2 - 10u - 20", "E': y^2+y=x^3-x^2-10x-20 over Q", `"y^2+y=x^3-x^2-10x-20"`,
		"E := EllipticCurve([0, -1, 1, -10, -20]); // 11a1", "> EllipticCurve([Rationals() | 0, -1, 1, -10, -20]);", "EllipticCurve(x^3-x^2-10*x-20, 1)",
		"sage: E = EllipticCurve(QQ, [0,-1,1,-10,-20])", "EllipticCurve(y^2+y == x^3-x^2-10*x-20)", "? E = ellinit([0,-1,1,-10,-20]); \\\\ rank 0",
		"ellinit(ellfromeqn(y^2+y-(x^3-x^2-10*x-20)))", `curve("y^2+y=x^3-x^2-10x-20")`, "E = [0,-1,1,-10,-20]", "ellinit([0,-1,1,-10,-20], 1)",
		"Elliptic Curve defined by y^2 + y = x^3 - x^2 - 10*x - 20 over Rational Field",
		"Elliptic Curve defined by y^2 + y = x^3 - x^2 -\n    10*x - 20 over Rational\nField",
		"%1 = [0, -1, 1, -10, -20, -4, -20, -79, -21, 496, 20008, -161051, -122023936/161051, Vecsmall([1]), [Vecsmall([128, -1])], [0, 0, 0, 0, 0, 0, 0, 0]]",
		"11 a 1 [0,-1,1,-10,-20] 0 5", "11\ta\t1\t[0,-1,1,-10,-20]\t0\t[5]\t[5:5:1]", "11a1 [0,-1,1,-10,-20]", `11.a2,"[0,-1,1,-10,-20]",0`,
		"11a1: y^2+y=x^3-x^2-10x-20", "11a1,0,-1,1,-10,-20", `{"input":"a","ainvs":[0,-1,1,-10,"-20"],"upper":0}`,
	},
	"0,0,0,-1/4,1/2":      {"[-1/4, 1/2]", "-1/4 1/2", "y^2 = x^3 - 1/4x + 2^-1", `y^2 = x^3 - \frac{x}{4} + \tfrac12`, "y^2 = x^3 - 1/4(x - 2)", "y^2 = x^3 - ¼x + ½"},
	"0,-48,0,-1248,-8112": {"y^2=x^3-3(4x+52)^2", "y^2 = x^3 - 3[4x + 52]²"},
	"0,0,0,0,1234567":     {`y^2 = x^3 + 1\,234\,567`, "y^2 = x^3 + 1{,}234{,}567"},
	"0,0,0,-1,0":          {"y^2 = x(x-1)(x+1)", "(x-1)(x+1)x = y^2", "EllipticCurve(t^3 - t)", "-1,0"},
	"24060f1":             {"24060f1", " 24060F1\n", `EllipticCurve("24060f1")`, "E = ellinit('24060f1');"},
	"14e1":                {"14e1"},
}

func TestSpellings(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range texts {
			if curve, err := Read(text); err != nil {
				t.Errorf("%s: %v", text, err)
			} else if curve.show() != want {
				t.Errorf("%s: got %s, want %s", text, curve.show(), want)
			}
		}
	}
}

var refusals = map[string]string{
	"":                                       "column 1: expected a number or a variable, found the end",
	"[1,2,3]":                                "column 1: a curve has five coefficients",
	"[0,0,1,-1,0":                            "column 12: expected a comma or ]",
	"[0,0,1,,0]":                             "column 8: expected a rational number",
	"1,2,,,":                                 "expected a rational number",
	"[0,0,1,5.6E+38,0]":                      "column 8: 5.6E+38 is a rounded number",
	"0;0;1;5,6E+38;0":                        "5,6E+38 is a rounded number",
	"0 0 1 -1e20 0":                          "1e20 is a rounded number",
	"[0.333, 1]":                             "0.333 is a decimal",
	"[12345678901234568.0, 1]":               "is a decimal",
	"1,000":                                  "starts with 0",
	"[1, 2 -3]":                              "is a comma missing",
	"[1, 2 345]":                             "column 7: a sign, a comma or a ^ is missing",
	"[1/0, 1]":                               "division by zero",
	"[1, 2^(10^9)]":                          "more than 100000 digits",
	"[a, 1]":                                 "expected a rational number",
	"[1,2] [3,4]":                            "expected the end",
	"y² = x³ ± 1":                            `column 9: expected the end of the curve, found "± 1"`,
	"y^2 = x^3 + ax + b":                     "column 13: a is neither a number",
	"y^2 = x^3 + X":                          "X is neither",
	"y^2 = x^3 + z":                          "z is neither",
	"y^2 = x^4 + 1":                          "no term in x^4",
	"x^2 = y^3 + 1":                          "no term in y^3",
	"y^2 = x^2 + 1":                          "needs the terms y^2 and x^3",
	"y^2 = 4x^3 - 4x + 1":                    "isomorphic curve [0, 0, 0, -16, 16]",
	"y^2 = x^3 + 1/x":                        "only numbers can be divided by",
	"y^2 = x^3 + 1/2(3)":                     "two ways",
	"y^2 = x^3 + x (1)":                      "two ways",
	"y^2 = x^3 + 17 (2)":                     "two ways",
	"y^2 = x^3 + 1½":                         "two ways",
	`y^2 = x^3 + 1\frac12`:                   "two ways",
	"y^2 = x^3 + 1//2":                       "expected a number",
	"y^2 = x^3 + 1,234":                      "expected the end",
	"y^2 = x^3 + 12\n34":                     "line 2, column 1: a sign",
	"y2 = x3 + (x + 1)2":                     "is missing",
	"y^2 = x^3 + sqrt(2)":                    `"sqrt" has no meaning`,
	"y^2 = x^3 + 1 (mod 7)":                  `"mod" has no meaning`,
	"y^2 = x^3 + 1 = 0":                      "expected the end",
	"E/F_5: y^2 = x^3 + 1":                   "column",
	"y^2 = x^3 + 1 over Finite Field":        "only curves over Q",
	"y^2 = x^3 + 1 over Q(i)":                "only curves over Q",
	"EllipticCurve(GF(5), [1, 2])":           "only curves over Q",
	"EllipticCurve([GF(5) | 1, 2])":          "expected a rational number",
	"ellinit([1, 2], 5)":                     "only curves over Q",
	"EllipticCurve(j=1728)":                  "column",
	"11a1 [0,-1,1,-10,-20] mod 5":            "only numbers after",
	"389a":                                   "its first curve is 389a1",
	"2.2.5.1-31.1-a1":                        "over a number field",
	"11.a2":                                  "LMFDB numbers its curves differently",
	"y^2 = x^3 +" + strings.Repeat("(", 999): "nested more than",
	"[0,0,1,-1,0,9,9,9,9,9,9,9,9,Vecsmall([1]),[],[]]": "do not fit",
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		if _, err := Read(text); err == nil || !strings.Contains(err.Error(), want) || fault.Is(err, fault.Internal) {
			t.Errorf("%.60s: got %v, want %s", text, err, want)
		}
	}
}

func TestRandomCurvesComeBack(t *testing.T) {
	r := arith.NewRandom(1)
	for range 300 {
		var a [5]*big.Rat
		for i := range a {
			a[i] = big.NewRat(r.Int64N(41)-20, 1+r.Int64N(3))
		}
		want := Curve{Ainvs: [5]nf.Elem(seq.Map(a[:], nf.Rat))}.show()
		left := nf.FormatSum([]nf.Term{{Coeff: nf.Int(1), Monomial: "y^2"}, {Coeff: nf.Rat(a[0]), Monomial: "x*y"}, {Coeff: nf.Rat(a[2]), Monomial: "y"}})
		equation := left + " = " + nf.Poly{nf.Rat(a[4]), nf.Rat(a[3]), nf.Rat(a[1]), nf.Int(1)}.Format("x")
		for _, text := range []string{want, fmt.Sprint(a), equation, strings.NewReplacer("*", "", " ", "").Replace(equation)} {
			if curve, err := Read(text); err != nil || curve.show() != want {
				t.Fatalf("%s: got %v, %v", text, curve, err)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for text := range refusals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		curve, err := Read(text)
		if fault.Is(err, fault.Internal) {
			t.Fatal(err)
		} else if err != nil {
			return
		}
		if again, err := Read(curve.show()); !fault.Is(err, fault.Limit) && (err != nil || again.show() != curve.show()) {
			t.Fatalf("%s reads back as %v, %v", curve.show(), again, err)
		}
	})
}
