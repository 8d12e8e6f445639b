// Package seeded sizes the tests that draw random inputs from a fixed seed.
package seeded

import (
	"os"
	"strconv"
)

// Trials returns how many inputs a test should draw: n, times the value of DESC_TRIALS if that is set.
func Trials(n int) int {
	factor, _ := strconv.Atoi(os.Getenv("DESC_TRIALS"))
	return n * max(1, factor)
}
