package curvetext

import (
	"fmt"
	"strings"
	"testing"
)

func TestSystems(t *testing.T) {
	for text, want := range map[string]string{
		"x/(x + 1) + y/(x + 1)^2 = 1":     "[-x + y - 1]",
		"1/(1 + 1/x) = y":                 "[-x*y + x - y]",
		`\frac{a}{b} + b^{-1} = a`:        "[-a*b + a + 1]",
		"x^2 - y^2 = y^2 - z^2 = 5":       "[x^2 - y^2 - 5 y^2 - z^2 - 5]",
		"pqr = p^3 + q^3 + 2r^3":          "[-p^3 + p*q*r - q^3 - 2*r^3]",
		"3a^3 + 4b^3 + 5c^3":              "[3*a^3 + 4*b^3 + 5*c^3]",
		"y^2 = x^3 + 1/(x - x)":           "column 14: division by zero",
		"y^2 = 1/(1/x - 2/(2x))":          "division by zero",
		"y^2 = 1/xy":                      "could be read in two ways",
		"y^2 = x3 + 1":                    "a ^ is missing",
		"y^2 = sin(x)":                    "has no meaning",
		"y^2 = x^25":                      "the limit is 24",
		"y^2 = (x + y + z + w + 1)^24":    "terms, the limit",
		"y^2 = x^3 + 1, y^2 = x^3 + 2":    "must be two quadratics",
		"x^2 = y + 1 and z^2 = w^2 + x^2": "must be two quadratics",
	} {
		c, err := Reader{Models: true}.Read(text)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(c.Written.Forms)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, not %s", text, got, want)
		}
	}
}

func TestTheTextOfASystemIsAsWritten(t *testing.T) {
	for text, want := range map[string]string{
		"C: 2y² = x⁴ − 17;": "2y² = x⁴ − 17", "x^3 + y^3  - 6 # Legendre": "x^3 + y^3 - 6 = 0", "$y^2 = x^4 +\n " +
			"1$": "y^2 = x^4 + 1",
	} {
		if c, err := (Reader{Models: true}).Read(text); err != nil || c.Model.Text != want {
			t.Errorf("%s: got %v, %v", text, c.Model, err)
		}
	}
}
