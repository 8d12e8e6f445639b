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

// Try is Map for an f that can fail. After an error the remaining images are zero.
func Try[A, B any](items []A, f func(A) (B, error)) (images []B, err error) {
	images = make([]B, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		images[i], err = f(items[i])
	}
	return images, err
}

// Filter returns the items that pass a test which can fail.
func Filter[A any](items []A, test func(A) (bool, error)) (passed []A, err error) {
	for _, item := range items {
		ok, err := test(item)
		if err != nil {
			return nil, err
		}
		if ok {
			passed = append(passed, item)
		}
	}
	return passed, nil
}

// Orbit returns the n items x, f(x), f(f(x)), ...
func Orbit[A any](x A, n int, f func(A) A) []A {
	orbit := []A{x}
	for i := range n - 1 {
		orbit = append(orbit, f(orbit[i]))
	}
	return orbit
}
