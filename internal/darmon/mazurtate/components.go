package mazurtate

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// fibre is the Neron model at a bad place with more than one rational component. The place is split,
// by the Heegner hypothesis, so the minimal model and Tate's algorithm over Q serve for it.
type fibre struct {
	v place
	e *ec.Curve
	ec.Reduction
}

// polygon returns n for the type I_n, and 0 for additive reduction.
func (c fibre) polygon() int { return max(c.Kodaira-4, 0) }

// height returns the local height of p less half the order of the pole of x. It depends only on the
// component, and is 0 exactly on that of the identity. The height is read from the valuations of the
// division polynomials psi_2 and psi_3. For I_n it comes with the distance of the component from the identity.
func (c fibre) height(ctx context.Context, p ec.Point) (h nf.Elem, distance int, err error) {
	if p.IsZero() {
		return nf.Int(0), 0, nil
	}
	e := c.e
	psi3 := nf.Poly{e.B8, e.B6.Times(3), e.B4.Times(3), e.B2, nf.Int(3)}
	var v [4]int
	for i, x := range []nf.Elem{p.X, e.Cubic().Derivative().Eval(p.X), e.Ordinate(p), psi3.Eval(p.X)} {
		if v[i], err = c.v.valuation(ctx, x); err != nil {
			return h, 0, err
		}
	}
	switch n, two, three := c.polygon(), v[2], v[3]; {
	case v[0] < 0 || v[1] == 0 || two == 0:
		return nf.Int(0), 0, nil
	case n > 0:
		distance = min(two, n/2)
		return nf.Frac(-distance*(n-distance), 2*n), distance, nil
	case three >= 3*two:
		return nf.Frac(-two, 3), 1, nil
	default:
		return nf.Frac(-three, 8), 1, nil
	}
}

// modulus returns the order of a cyclic group that holds the rational components, and 0 if they form
// Klein's group, as four do for I_n^* with n even.
func (c fibre) modulus() int {
	switch {
	case c.polygon() > 0:
		return c.polygon()
	case c.Tamagawa == 4 && (c.Kodaira == -1 || c.Kodaira%2 == 0):
		return 0
	}
	return c.Tamagawa
}

func (c fibre) group() group[int] {
	if n := c.modulus(); n > 0 {
		return group[int]{add: func(a, b int) int { return (a + b) % n }}
	}
	return group[int]{add: func(a, b int) int { return a ^ b }}
}

// distance returns the component of p in a cyclic group, up to sign.
func (c fibre) distance(ctx context.Context, p ec.Point) (int, error) {
	_, distance, err := c.height(ctx, p)
	if err != nil || distance == 0 || c.polygon() > 0 || c.modulus() != 4 {
		return distance, err
	}
	_, double, err := c.height(ctx, c.e.Add(p, p))
	return 2 - double, err
}

// components returns the images of the points in c.group(), up to one automorphism of it.
func (c fibre) components(ctx context.Context, points []ec.Point) ([]int, error) {
	n := c.modulus()
	if n == 0 {
		return c.kleinComponents(ctx, points)
	}
	images := make([]int, len(points))
	for i, p := range points {
		var err error
		if images[i], err = c.distance(ctx, p); err != nil {
			return nil, err
		}
		// The first point whose sign matters fixes the others, through the distances of their sums.
		if j := slices.IndexFunc(images[:i], func(a int) bool { return 2*a%n != 0 }); j >= 0 {
			distance, err := c.distance(ctx, c.e.Add(p, points[j]))
			if err != nil {
				return nil, err
			}
			if sum := (images[i] + images[j]) % n; distance != min(sum, n-sum) {
				images[i] = n - images[i]
			}
		}
	}
	return images, nil
}

// kleinComponents numbers the components as they appear: any order of the three is an automorphism.
func (c fibre) kleinComponents(ctx context.Context, points []ec.Point) ([]int, error) {
	images, seen := make([]int, len(points)), []ec.Point{{}}
	for i, p := range points {
		for _, q := range seen {
			if _, distance, err := c.height(ctx, c.e.Add(p, q)); err != nil {
				return nil, err
			} else if distance == 0 {
				break
			}
			images[i]++
		}
		if images[i] == len(seen) {
			seen = append(seen, p)
		}
	}
	return images, nil
}
