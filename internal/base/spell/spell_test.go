package spell

import "testing"

func TestHint(t *testing.T) {
	known := []string{"is_prime", "rank", "conductor", "E", "x"}
	for word, want := range map[string]string{
		"IsPrime": "is_prime", "rnak": "rank", "condutor": "conductor", "e": "E", "n": "", "regulator": "",
	} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		if got := Hint(word, known); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
