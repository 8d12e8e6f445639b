package qform

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// MaxDiscriminant bounds |D| for class groups, whose time and memory grow as its square root.
const MaxDiscriminant = 1_000_000_000_000

// classes numbers the narrow classes of one discriminant. Class i is the product of powers of the
// seeds whose exponents are the digits of i, lowest first, in the mixed radix of the steps.
type classes struct {
	d         *big.Int
	forms     []key       // one of each class
	number    map[key]int // of every reduced form with A > 0
	seeds     []Form
	steps     []int // the order of each seed modulo the earlier ones
	relations []int // the class of that power of it
}

// key is A and B of a reduced form.
type key [2]int32

func keyOf(f Form) key { return key{int32(f.A.Int64()), int32(f.B.Int64())} }

func (c *classes) form(i int) Form {
	return complete(arith.Int(int(c.forms[i][0])), arith.Int(int(c.forms[i][1])), c.d)
}

// find returns the number of the class of f, if it is listed. The sign of A alternates along a cycle.
func (c *classes) find(f Form) (int, bool) {
	if f = f.Reduce(); f.A.Sign() < 0 {
		f, _ = newWalker(c.d).step(f)
	}
	i, ok := c.number[keyOf(f)]
	return i, ok
}

func (c *classes) add(ctx context.Context, f Form) error {
	i := len(c.forms)
	c.forms = append(c.forms, keyOf(f))
	return f.Walk(ctx, func(g Form, _ *big.Int) {
		if g.A.Sign() > 0 {
			c.number[keyOf(g)] = i
		}
	})
}

// extend lists the group that f generates together with the classes listed so far.
func (c *classes) extend(ctx context.Context, f Form) error {
	size := len(c.forms)
	for step, power := 1, f; ; step, power = step+1, power.Mul(f) {
		if i, ok := c.find(power); ok {
			if step > 1 {
				c.seeds, c.steps, c.relations = append(c.seeds, f), append(c.steps, step), append(c.relations, i)
			}
			return context.Cause(ctx)
		}
		for i := range size {
			if err := c.add(ctx, c.form(i).Mul(power)); err != nil {
				return err
			}
		}
	}
}

// listClasses lists the group from generators. Every class has a form with A^2 <= |D|/3. Up to sign, that
// form is a product of forms whose first coefficients are the prime powers in A, so those forms generate.
func listClasses(ctx context.Context, d *big.Int) (*classes, error) {
	if err := CheckDiscriminant(d); err != nil {
		return nil, err
	}
	if d.CmpAbs(arith.Int(MaxDiscriminant)) > 0 {
		return nil, fault.New(fault.Limit, "class groups of forms are limited to |D| <= 10^12, and D is %s", arith.Abbreviate(d))
	}
	c := &classes{d: d, number: map[key]int{}}
	if err := c.add(ctx, Principal(d).Reduce()); err != nil {
		return nil, err
	}
	bound := int(new(big.Int).Sqrt(arith.Quo(new(big.Int).Abs(d), arith.Int(3))).Int64())
	var seeds []Form
	for p := range arith.SmallPrimes {
		if p > bound {
			break
		}
		seeds = append(seeds, formsAbove(d, p, bound)...)
	}
	if d.Sign() > 0 {
		seeds = append(seeds, Principal(d).Opposite())
	}
	for _, f := range seeds {
		if err := c.extend(ctx, f); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// formsAbove returns generators for the forms whose A is a power of p within the bound. Where p
// divides the conductor these are not the powers of one form.
func formsAbove(d *big.Int, p, bound int) (forms []Form) {
	if p > 2 && arith.Residue(d, p) != 0 {
		b := new(big.Int).ModSqrt(arith.Mod(d, arith.Int(p)), arith.Int(p))
		if b == nil {
			return nil
		} else if b.Bit(0) != d.Bit(0) {
			b = arith.Sub(arith.Int(p), b)
		}
		return []Form{complete(arith.Int(p), b, d)}
	}
	for a := p; a <= bound; a *= p {
		for b, residue := 0, arith.Residue(d, 4*a); b <= a; b++ {
			if b*b%(4*a) != residue {
				continue
			}
			if f := complete(arith.Int(a), arith.Int(b), d); f.isPrimitive() {
				forms = append(forms, f)
			}
		}
	}
	return forms
}

// smith returns generators of the cyclic factors, largest first, of the group modulo one class.
func (c *classes) smith(ctx context.Context, modulo int) ([]Form, error) {
	if len(c.seeds) == 0 {
		return nil, nil
	}
	rows := pari.Matrix{seq.Map(digits(modulo, c.steps), arith.Int)}
	for i, class := range c.relations {
		row := digits(class, c.steps)
		row[i] = -c.steps[i]
		rows = append(rows, seq.Map(row, arith.Int))
	}
	_, exponents, err := pari.Smith(ctx, rows)
	if err != nil {
		return nil, err
	}
	generators := make([]Form, len(exponents))
	for i, row := range exponents {
		generators[i] = c.form(0)
		for j, n := range row {
			power, err := c.seeds[j].Pow(ctx, n)
			if err != nil {
				return nil, err
			}
			generators[i] = generators[i].Mul(power)
		}
	}
	return generators, nil
}

// digits writes n in a mixed radix, lowest digit first.
func digits(n int, radix []int) []int {
	out := make([]int, len(radix))
	for i, r := range radix {
		out[i], n = n%r, n/r
	}
	return out
}
