package rank

import (
	"slices"
	"strings"
	"testing"

	. "desc/internal/curve/fixture"
)

// A curve of rank 12 from Dujella's tables.
const rankTwelve = "[0,0,1,-6349808647,193146346911036]"

func TestPointsSpareTheDescentsOfABoundAlone(t *testing.T) {
	r := Must(Of(t.Context(), Curve(t, rankTwelve), Options{NoSearch: true}))
	if r.Upper != 12 || r.Lower() != 0 || len(r.Steps) != 1 || len(r.Sha) > 0 {
		t.Errorf("%s, by %v", r, r.Steps)
	}
}

func TestTheDiscriminantNeedNotBeFactored(t *testing.T) {
	// A curve of rank 22, number 3721 on the ICARM leaderboard, whose discriminant has a composite of 66 digits.
	e := Curve(t, "[0,1,0,-5100446049204850223511073745,137488064201527560952142742891541383860019]")
	r := Must(Of(t.Context(), e, Options{}))
	if r.Lower() != 22 || r.Upper != 22 || r.Assumes.Proved() || r.Next != "" {
		t.Error(r)
	}
	for _, p := range e.Primes.Known() {
		if p.BitLen() > 64 {
			t.Errorf("the prime %s was found", p)
		}
	}
}

func TestCertifyRemovesGRHAtAPredictedCost(t *testing.T) {
	const small = "[0,0,0,-10012,346900]" // of rank 7, by ellrank
	r := Must(Of(t.Context(), Curve(t, small), Options{}))
	if r.Upper != 7 || r.Assumes.Proved() || !strings.Contains(r.Next, "certify: true") || strings.Contains(r.Next, "effort") {
		t.Errorf("%s\n%s", r, r.Next)
	}
	r = Must(Of(t.Context(), Curve(t, small), Options{Certify: true}))
	if r.Upper != 7 || !r.Assumes.Proved() || r.Next != "" || !slices.Contains(r.Sha, "Sha(E)[2] = 0") {
		t.Error(r)
	}
	r = Must(Of(t.Context(), Curve(t, "[0,0,1,-13073767,-11170229244]"), Options{Certify: true}))
	if r.Assumes.Proved() || !strings.Contains(r.Next, "(--certify) with effort") {
		t.Errorf("a field of 24 digits: %s\n%s", r, r.Next)
	}
}
