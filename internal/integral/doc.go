// Package integral finds all the integral points of an equation of genus one over Q and all the S-integral
// points of a Weierstrass equation, and solves Thue equations.
//
// An equation with a rational point is an elliptic curve E, on which its x is a function (shape.go). Write a
// solution as P = n_1 P_1 + ... + n_r P_r + torsion. Its height is at most a constant plus a share for each
// place at which x may be large (coordinate.go). A large share means that a linear form in the logarithms of the
// P_i is small there (real.go, finite.go). Transcendence theory says how small it can be, which bounds the height
// by a huge number (first.go). The vectors n with a large share are the short vectors of a lattice, so they can be
// listed, and the others obey a lower bound (reduce.go). In the end all that are left are tried (search.go).
//
// Some equations need no generators (direct.go).
//
// Polynomials, lattices and points are exact. Real logarithms are balls, and p-adic ones carry their precision.
// Heights and bounds are floats, and each bound is rounded to the safe side by slack.
package integral

// slack is added to each bound that is computed in floating point. It is far above the rounding errors.
const slack = 1e-6
