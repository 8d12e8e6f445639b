package main

import (
	"path/filepath"
	"testing"
)

func TestOnlyASingularModelMakesASingularMember(t *testing.T) {
	for body, singular := range map[string]bool{
		"curve([0, 0])":                              true,
		"jacobian(cubic(x^3 + y^3))":                 true,
		"jacobian(quartic(x^4))":                     true,
		"try { curve([0, 0]) } catch e { error(e) }": true,
		"matrix([[0]])^-1":                           false,
		`number("it is singular")`:                   false,
	} {
		dir := directoryWith(t, map[string]string{"f.desc": "fn family(s, t) { if s == 0 { " + body + " } else { curve([s, t]) } }"})
		family, err := loadFamily(t.Context(), defaultOptions(), filepath.Join(dir, "f.desc"))
		if err != nil {
			t.Fatal(err)
		}
		if e, err := family.Curve(t.Context(), 0, 1); e != nil || (err == nil) != singular {
			t.Errorf("%s: got %v, %v", body, e, err)
		}
	}
}
