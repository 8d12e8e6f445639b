package poly

import "slices"

// Homogenise returns the form of the same degree that is f where a new variable is 1.
func (f Poly) Homogenise(name string) Poly {
	degree, terms := f.Degree(), make([]Term, len(f.Terms()))
	for i, t := range f.Terms() {
		terms[i] = Term{t.Coeff, append(slices.Clip(t.Exponents), degree-t.degree())}
	}
	return New(append(slices.Clip(f.vars), name), terms)
}
