// Package spell suggests the name that a user probably meant.
package spell

import "strings"

// Hint returns "; did you mean NAME?" for the candidate nearest to word, or "" if none is near.
// Case and underscores are ignored, so Magma's IsPrime and GP's isprime both find is_prime.
func Hint(word string, candidates []string) string {
	target := fold(word)
	best, bestDistance := "", min(len(target)/3, 3)+1
	for _, candidate := range candidates {
		if candidate == word {
			continue
		}
		if d := distance(target, fold(candidate)); d < bestDistance || d == bestDistance && candidate < best {
			best, bestDistance = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

func fold(word string) []rune { return []rune(strings.ToLower(strings.ReplaceAll(word, "_", ""))) }

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
