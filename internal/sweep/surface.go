package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/surface"
	"desc/internal/sweep/score"
)

// Surface is a family over Q(t), on its minimal model y^2 = x^3 + Ax + B. The header of a file holds it, so the
// second stage has the sections without the script. The curve of a pair is the fibre at s/t.
type Surface struct {
	A        polynomial      `json:"a"`
	B        polynomial      `json:"b"`
	Sections [][4]polynomial `json:"sections"` // independent; the numerator and the denominator of x, then of y
	Factors  []polynomial    `json:"factors"`  // of the discriminant
}

// polynomial is one over Z, constant term first.
type polynomial []rational

func polynomialOf(f nf.Poly) polynomial { return rationals(f...) }

// form returns the value at (s, t) of the form of the given degree that is f at t = 1.
func (f polynomial) form(degree, s, t int) *big.Int {
	x, y := arith.Int(s), arith.Int(t)
	value, power, term := new(big.Int), arith.Int(1), new(big.Int)
	for i := degree; i >= 0; i-- {
		if value.Mul(value, x); i < len(f) {
			value.Add(value, term.Mul(f[i].Num(), power))
		}
		power.Mul(power, y)
	}
	return value
}

// OfSurface returns the family of the fibres of a curve over Q(t). It keeps those sections that are independent.
func OfSurface(ctx context.Context, name string, e *surface.Curve, sections []surface.Section) (Family, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return Family{}, err
	}
	if m.To.Chi() == 0 {
		return Family{}, fault.New(fault.Value, "all the fibres of %.300s are one curve", e)
	}
	if sections, err = e.Independent(ctx, sections); err != nil {
		return Family{}, err
	}
	fibres, err := e.Fibres(ctx)
	if err != nil {
		return Family{}, err
	}
	f := &Surface{A: polynomialOf(m.To.A4.Num()), B: polynomialOf(m.To.A6.Num())}
	for _, p := range seq.Map(sections, m.Apply) {
		parts := []nf.Poly{p.X.Num(), p.X.Den(), p.Y.Num(), p.Y.Den()}
		f.Sections = append(f.Sections, [4]polynomial(seq.Map(parts, polynomialOf)))
	}
	for _, fibre := range fibres {
		if fibre.Place != nil {
			f.Factors = append(f.Factors, polynomialOf(fibre.Place))
		}
	}
	return Family{Name: name, Digest: f.digest(), Surface: f, Curve: f.curve}, nil
}

func (f *Surface) digest() string {
	if f == nil {
		return ""
	}
	text, _ := json.Marshal(f) // numbers cannot fail
	return fmt.Sprintf("%.8x", sha256.Sum256(text))
}

// isSound reports whether what a file gave can be evaluated. Each point is checked on its fibre.
func (f *Surface) isSound() bool {
	all := append([]polynomial{f.A, f.B}, f.Factors...)
	for _, p := range f.Sections {
		all = append(all, p[:]...)
	}
	return !slices.ContainsFunc(slices.Concat(all...), func(c rational) bool { return !c.read || !c.IsInt() })
}

// chi is that of package surface: A and B are forms of degrees 4 chi and 6 chi.
func (f *Surface) chi() int { return max((len(f.A)+2)/4, (len(f.B)+4)/6) }

func (f *Surface) model(s, t int) score.Model {
	return score.Model{A: f.A.form(4*f.chi(), s, t), B: f.B.form(6*f.chi(), s, t)}
}

func (f *Surface) scoring() score.Family {
	return score.Family{Model: f.model, Degree: 6 * f.chi(), ByRatio: true}
}

// lowestTerms returns the coprime pair with the same ratio, and leaves (0, 0).
func lowestTerms(s, t int) (int, int) {
	g := max(1, word.GCD(s, t))
	return s / g, t / g
}

// curve returns nil for a singular fibre. It leaves out the points, which few curves need.
func (f *Surface) curve(_ context.Context, s, t int) (*ec.Curve, []ec.Point, error) {
	m, zero := f.model(lowestTerms(s, t)), nf.Int(0)
	e, err := ec.New([5]nf.Elem{zero, zero, zero, nf.Big(m.A), nf.Big(m.B)})
	if errors.Is(err, fault.ErrSingular) {
		return nil, nil, nil
	}
	return e, nil, err
}

// pointsOn returns the affine points in which the sections meet the fibre at s/t, on any model e of it.
func (f *Surface) pointsOn(ctx context.Context, e *ec.Curve, s, t int) (points []ec.Point, err error) {
	s, t = lowestTerms(s, t)
	fibre, _, err := f.curve(ctx, s, t)
	if err != nil {
		return nil, err
	}
	iso, ok := ec.Isomorphism{}, fibre != nil
	if ok {
		if iso, ok, err = fibre.IsomorphismTo(ctx, e); err != nil {
			return nil, err
		}
	}
	if !ok {
		return nil, fault.New(fault.Value, "the curve at (%d, %d) is not the fibre of its family", s, t)
	}
	// coordinate makes a quotient into a form of the given weight, and reports false at a pole.
	coordinate := func(num, den polynomial, weight int) (nf.Elem, bool) {
		degree := max(len(num)-1, len(den)-1+weight)
		inverse, finite := nf.Big(den.form(degree-weight, s, t)).Inverse()
		if !finite {
			return inverse, false
		}
		return nf.Big(num.form(degree, s, t)).Mul(inverse), true
	}
	for _, section := range f.Sections {
		x, finiteX := coordinate(section[0], section[1], 2*f.chi())
		y, finiteY := coordinate(section[2], section[3], 3*f.chi())
		if finiteX && finiteY {
			p, err := fibre.Point(x, y)
			if err != nil {
				return nil, err
			}
			points = append(points, iso.Apply(p))
		}
	}
	return points, nil
}

// factorInPieces gives a model of a fibre the primes of those factors of its discriminant that have few digits.
func (f *Surface) factorInPieces(ctx context.Context, e *ec.Curve, s, t, digits int) error {
	s, t = lowestTerms(s, t)
	pieces := seq.Map(f.Factors, func(g polynomial) *big.Int { return g.form(len(g)-1, s, t) })
	pieces = slices.DeleteFunc(append(pieces, arith.Int(t)), func(n *big.Int) bool {
		return n.Sign() == 0 || n.BitLen() > digits*10/3
	})
	_, err := e.Primes.Support(ctx, pieces...)
	return err
}
