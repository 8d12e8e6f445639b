package checker

import (
	"bytes"
	"context"
	"errors"
	"go/build"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// stored returns certificates of version 1, of every kind, which must be accepted for ever. Each proves the rank.
func stored(t testing.TB) []string {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(strings.Lines(string(text)))
}

func verifyText(ctx context.Context, text string) (verdict *Verdict, err error) {
	for w, err := range Read(strings.NewReader(text)) {
		if err != nil {
			return nil, err
		}
		if verdict, err = Verify(ctx, w); err != nil {
			return nil, err
		}
	}
	return verdict, nil
}

// The ranks are from Cremona's tables, and for the last two curves from PARI/GP's ellrank.
func TestStoredCertificatesAreAccepted(t *testing.T) {
	var ranks []int
	for _, text := range stored(t) {
		v, err := verifyText(t.Context(), text)
		if err != nil || v.Lower != *v.Upper {
			t.Fatalf("%.100s: got %v, %v", text, v, err)
		}
		ranks = append(ranks, v.Lower)
	}
	if want := []int{3, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 2, 0}; !slices.Equal(ranks, want) {
		t.Errorf("the ranks are %v, not %v", ranks, want)
	}
}

// checkAgainst fails if a text proves something false about the curve of one of the verdicts.
func checkAgainst(t *testing.T, truths []*Verdict, text string) {
	t.Helper()
	for w, err := range Read(strings.NewReader(text)) {
		if err != nil {
			return
		}
		claim, err := Prove(t.Context(), w)
		for _, truth := range truths {
			same := slices.EqualFunc(w.Ainvs, truth.Ainvs, func(a, b Rat) bool { return a.Big().Cmp(b.Big()) == 0 })
			if err == nil && same && (claim.Lower > truth.Lower || claim.Upper != nil && *claim.Upper < truth.Lower) {
				t.Fatalf("%s proves %s", text, claim.Interval())
			}
		}
	}
}

func truthsOf(t testing.TB) (truths []*Verdict) {
	t.Helper()
	for _, text := range stored(t) {
		v, err := verifyText(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		truths = append(truths, v)
	}
	return truths
}

func TestAlteredNumbersProveNothingFalse(t *testing.T) {
	truths, random := truthsOf(t), rand.New(rand.NewPCG(3, 3))
	for _, text := range stored(t) {
		numbers := regexp.MustCompile(`-?\d+`).FindAllStringIndex(text, -1)
		for range 40 {
			at := numbers[random.IntN(len(numbers))]
			n, _ := new(big.Int).SetString(text[at[0]:at[1]], 10)
			others := []*big.Int{new(big.Int), big.NewInt(1), big.NewInt(-1), new(big.Int).Neg(n), new(big.Int).Lsh(n, 1),
				new(big.Int).Add(n, big.NewInt(1))}
			checkAgainst(t, truths, text[:at[0]]+others[random.IntN(len(others))].String()+text[at[1]:])
		}
	}
}

func FuzzVerify(f *testing.F) {
	for _, text := range stored(f) {
		f.Add(text)
	}
	truths := truthsOf(f)
	f.Fuzz(func(t *testing.T, text string) { checkAgainst(t, truths, text) })
}

const head = `{"format": "desc rank certificate", "version": 1, "ainvs": [0, 0, 1, -1, 0], `

func TestBadTextsAreRefusedWithTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "there is no certificate",
		"rank = 3":                         "not JSON, near byte 1",
		head:                               "cannot be read to its end",
		`{"ainvs": [0, 0, 1, -1, 0]}`:      "this is not a certificate",
		head + `"version": 2}`:             "has version 2, and this checker reads version 1",
		head + `"lower": "one"}`:           "lower: a JSON string does not belong here",
		head + `"proof": 1}`:               `unknown field "proof"`,
		head + `"points": {"x": [1.5]}}`:   `"1.5" is not an integer`,
		head + `"points": {"x": ["1/0"]}}`: "is not positive",
		head + `"ainvs": [0, 0, 0, 0, 0]}`: "the curve is singular",
		head + `"ainvs": [1, 2]}`:          "a curve has 5 coefficients, not 2",
		head + `"links": [{}]}`:            "links: a link leads to a singular curve",
		head + `"quartics": {}}`:           "they need cubic_field",
	} {
		if _, err := verifyText(t.Context(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, not %q", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	huge := `"` + strings.Repeat("7", MaxDigits) + `"`
	for name, rest := range map[string]string{
		"bytes":           strings.Repeat(" ", MaxBytes) + `"lower": 0`,
		"digits":          `"points": {"x": [1` + strings.Repeat("0", MaxDigits) + `]}`,
		"points":          `"points": {"x": [0` + strings.Repeat(", 0", MaxList) + `]}`,
		"bits in a prime": `"primality": [{"n": ` + huge + `}]`,
		"coefficients":    `"links": [{"numerator": [1` + strings.Repeat(", 0", MaxDegree+1) + `]}]`,
		"operations":      `"links": [{"numerator": [` + huge + strings.Repeat(", 0", MaxDegree) + `]}]`,
	} {
		if _, err := verifyText(t.Context(), head+rest+"}"); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestReportGoesOnAfterARejection(t *testing.T) {
	var out bytes.Buffer
	accepted, err := Report(t.Context(), strings.NewReader(head+`"lower": 1}`+head+`"lower": 0}`), &out, true)
	want := `{"error":"the claim: the points prove rank >= 0, not 1"}` + "\n" +
		`{"ainvs":[0,0,1,-1,0],"lower":0,"upper":null,"assumes":[],"theorems":[]}` + "\n"
	if accepted || err != nil || out.String() != want {
		t.Errorf("got %v, %v and %s", accepted, err, &out)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := verifyText(ctx, stored(t)[0]); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStandsAlone(t *testing.T) {
	own, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	listing, err := exec.Command("go", append([]string{"list", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}"}, own.Imports...)...).Output()
	if err != nil || len(bytes.TrimSpace(listing)) > 0 || len(own.CgoFiles) > 0 {
		t.Errorf("the checker must import only the standard library: %s %v", listing, err)
	}
}
