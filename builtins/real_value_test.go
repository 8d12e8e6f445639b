package builtins

import (
	"strings"
	"testing"

	"desc/lang"
	"desc/runtime"
)

func TestRealNumbers(t *testing.T) {
	for code, want := range map[string]string{
		"[real(0), real(-1/8, 2), real(9999/1000, 3), real(12345, 3), real(1/10^7, 2)]":                  "[0.0, -0.12, 10.0, 1.23e4, 1.0e-7]",
		"[real(10, 5)^100000, real(-2, 3)^101, real(4, 3)^(-1/2), 2^real(3, 2)]":                         "[1.0000e100000, -2.54e30, 0.500, 8.0]",
		"[sqrt(real(2))^2 == 2, exp(log(7)) <= 7, pi(5) < 22/7, pi(3) == pi(), pi() == 22/7]":            "[true, true, true, true, false]",
		"[(pi(5) + pi(50)).digits, real(pi(5), 9).digits, precision()]":                                  "[5, 5, 20]",
		"[(real(10)^25 + 1/3) - real(10)^25, (real(10)^50 + 1) - real(10)^50, real(3)/2 - 3/2]":          "[0.333333, 0e19, 0.0]",
		"[sqrt(real(2))^2 - 2 == 0, floor(log(8)/log(2)), ceil(sqrt(real(2))^2), log(1), real(0)^(1/2)]": "[true, 3, 2, 0.0, 0.0]",
		"log(1 + real(1/10^25))":                 "1.000000e-25",
		"1/(sqrt(real(2))^2 - 2)":                "cannot be told from 0",
		"round((real(10)^50 + 1) - real(10)^50)": "do not determine",
		"1/real(0)":                              "division by zero",
		"real(-8)^(1/3)":                         "no real power",
		"exp(10^30)":                             "must lie between",
		"round(exp(100))":                        "do not determine",
		"precision(0)":                           "must lie in",
		`real("1,5")`:                            "not a decimal",
		`real("1e9999999")`:                      "must lie between",
	} {
		v, err := runtime.NewSession(runtime.Config{Predeclared: Predeclared()}).Run(t.Context(), &lang.Source{Text: code})
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && v.String() != want {
			t.Errorf("%s: got %v, %v; want %s", code, v, err, want)
		}
	}
}
