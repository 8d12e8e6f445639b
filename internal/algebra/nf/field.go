// Package nf is exact arithmetic in number fields and étale algebras, built as towers over Q.
// Rationals are the elements of the tower's foot, so one type serves for every coefficient.
package nf

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
)

// Field is Q, or base[t]/(modulus) for a squarefree modulus: a number field if that is irreducible
// over a field, and otherwise a product of fields. Its Q-basis is t^i times the base's, i slowest.
type Field struct {
	base    *Field
	name    string
	modulus Poly // monic
	key     string
	dim     int // over Q

	// The product of two basis elements is a monomial in the generators of the tower. Monomials are numbered
	// so that basis element i has the number position[i], and a product has the sum of the two numbers.
	// The coordinates of monomial m are table[m]/tableDen.
	position []int
	table    [][]entry
	tableDen zz.Int

	traces   []Elem // of 1, t, ..., down to the base
	absolute lazy.Value[*Absolute]
	order    lazy.Value[*Order]
	unity    lazy.Map[int, []Elem] // the primitive roots of unity of each prime order
}

type entry struct {
	index int
	value zz.Int
}

var one = big.NewInt(1)

// Q is the field of rational numbers.
var Q = &Field{key: "Q", dim: 1, position: []int{0}, table: [][]entry{{{0, unit}}}, tableDen: unit}

// MaxDegree is the largest degree over Q of a field that New will make.
const MaxDegree = 200

// New returns the algebra base[name]/(modulus), after checking that the modulus is squarefree.
func New(base *Field, modulus Poly, name string) (*Field, error) {
	switch n := modulus.Degree(); {
	case n < 1:
		return nil, fault.New(fault.Value, "a defining polynomial needs degree at least 1")
	case n*base.dim > MaxDegree:
		return nil, fault.New(fault.Limit, "the field would have degree %d over Q; the limit is %d", n*base.dim, MaxDegree)
	case !modulus[n].IsUnit():
		return nil, fault.New(fault.Value, "the leading coefficient of %s is not invertible", modulus.Format("x"))
	}
	k := Extend(base, modulus, name)
	if !k.modulus.Derivative().Eval(k.Gen()).IsUnit() {
		return nil, fault.New(fault.Value, "%s has a repeated factor", modulus.Format("x"))
	}
	return k, nil
}

// Extend is New for a modulus that is known to be squarefree.
func Extend(base *Field, modulus Poly, name string) *Field {
	modulus = modulus.Monic().In(base)
	n := modulus.Degree()
	k := &Field{base: base, name: name, modulus: modulus, dim: n * base.dim, traces: modulus.powerSums(n)}
	k.key = fmt.Sprintf("%s[%s]/(%s)", base.key, name, modulus.Format(name))
	for i := range n {
		for _, j := range base.position {
			k.position = append(k.position, i*len(base.table)+j)
		}
	}
	k.tabulate()
	return k
}

// Radical returns base[name]/(name^n - a) for an invertible a.
func Radical(base *Field, n int, a Elem, name string) *Field {
	return Extend(base, Monomial(Int(1), n).Sub(Poly{a}), name)
}

func (k *Field) tabulate() {
	var monomials []Elem
	power := Poly{k.base.Int(1)}
	for range 2*k.Degree() - 1 {
		for _, row := range k.base.table {
			num := make([]zz.Int, k.base.dim)
			for _, e := range row {
				num[e.index] = e.value
			}
			monomials = append(monomials, k.FromCoeffs(power.Scale(k.base.FromCoordinates(num, k.base.tableDen))...))
		}
		_, power = power.Shift(1).DivMod(k.modulus)
	}
	k.table, k.tableDen = make([][]entry, len(monomials)), CommonDenominator(monomials...)
	for i, m := range monomials {
		for j, c := range m.Mul(Integer(k.tableDen)).parts() {
			if c.Sign() != 0 {
				k.table[i] = append(k.table[i], entry{j, c})
			}
		}
	}
}

var cyclotomic lazy.Map[int, *Field]

// Cyclotomic returns Q(zeta_p) for an odd prime p. The root of unity is called w.
func Cyclotomic(p int) *Field {
	k, _ := cyclotomic.Get(p, func() (*Field, error) {
		modulus := make(Poly, p)
		for i := range modulus {
			modulus[i] = Int(1)
		}
		return Extend(Q, modulus, "w"), nil
	})
	return k
}

// Base returns the field that k extends, and nil for Q.
func (k *Field) Base() *Field { return k.base }

// Name returns the name of the generator.
func (k *Field) Name() string { return k.name }

// Modulus returns the monic defining polynomial over the base.
func (k *Field) Modulus() Poly { return k.modulus }

// Degree returns the degree over the base.
func (k *Field) Degree() int { return max(1, k.modulus.Degree()) }

// Dim returns the degree over Q.
func (k *Field) Dim() int { return k.dim }

// Key is the same for two fields exactly when they have the same polynomials and names.
func (k *Field) Key() string { return k.key }

// Equal reports whether the fields have the same polynomials and names.
func (k *Field) Equal(l *Field) bool { return k == l || k.key == l.key }

// Contains reports whether l is k or lies below it in its tower.
func (k *Field) Contains(l *Field) bool {
	for ; k != nil; k = k.base {
		if k.Equal(l) {
			return true
		}
	}
	return false
}

// Common returns whichever of the fields contains the other, or nil.
func Common(k, l *Field) *Field {
	switch {
	case l == Q || k.Contains(l):
		return k
	case l.Contains(k):
		return l
	}
	return nil
}

// Gen returns the generator over the base.
func (k *Field) Gen() Elem {
	switch {
	case k == Q:
		return Int(1)
	case k.Degree() == 1:
		return k.modulus[0].Neg().In(k)
	}
	return k.FromCoeffs(Int(0), Int(1))
}

// Basis returns the Q-basis.
func (k *Field) Basis() []Elem {
	basis := make([]Elem, k.dim)
	for i := range basis {
		v := newCoordinates(i + 1)
		v.num[i] = unit
		basis[i] = k.finish(v, unit, unit)
	}
	return basis
}

// IsField reports whether k has no zero divisors.
func (k *Field) IsField(ctx context.Context) (bool, error) {
	a, err := k.Absolute(ctx)
	if err != nil {
		return false, err
	}
	return a.irreducible(ctx)
}

// String names the field by its generators, as in Q(w, t).
func (k *Field) String() string {
	switch {
	case k == Q:
		return "Q"
	case k.base == Q:
		return "Q(" + k.name + ")"
	}
	below := k.base.String()
	return below[:len(below)-1] + ", " + k.name + ")"
}

// Relations lists the equations of the generators, as in "w^2 + w + 1 = 0, t^3 - 2 = 0".
func (k *Field) Relations() string {
	if k == Q {
		return ""
	}
	relation := k.modulus.Format(k.name) + " = 0"
	if k.base == Q {
		return relation
	}
	return k.base.Relations() + ", " + relation
}
