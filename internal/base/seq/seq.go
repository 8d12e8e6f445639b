// Package seq holds the operations on slices that the standard library lacks.
package seq

// Map applies f to every item.
func Map[A, B any](items []A, f func(A) B) []B {
	images := make([]B, len(items))
	for i, item := range items {
		images[i] = f(item)
	}
	return images
}
