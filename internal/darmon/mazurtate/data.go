package mazurtate

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/darmon/groupring"
	"desc/internal/darmon/heegner"
	"desc/internal/numbers/qform"
)

// Data is the arithmetic side of Darmon's conjecture (Seguin, Conjecture 1.3).
type Data struct {
	Heegner *heegner.Pair
	Model   ec.Isomorphism // from the caller's curve to the minimal model, on which all points lie
	*MordellWeil
	*Pairing
	Narrow, Wide *qform.Group

	Kernel    [][]int        // the Hermite basis Q_j of E_f(K), on the Basis P_i of E(K)
	Index     int            // of E_f(K) in E(K)
	Cokernel  int            // J_D
	Matrix    [][]qform.Form // <P_i, Q_j>
	Regulator groupring.Term // its determinant, for the wide class group

	theta lazy.Value[groupring.Element]
}

// Options fix the coordinates of the result. What is nil is chosen.
type Options struct {
	Points     []ec.Point   // a basis of E(K), on the caller's curve
	Generators []qform.Form // independent generators of the narrow class group
}

// New checks the hypotheses of the conjecture, naming the one that fails, and computes the data for D = D0 f^2.
func New(ctx context.Context, e *ec.Curve, d0, f *big.Int, opts Options) (*Data, error) {
	h, err := heegner.NewPair(ctx, e, d0, f)
	if err != nil {
		return nil, err
	}
	switch prime := int(f.Int64()); {
	case prime == 2 || !arith.IsSmallPrime(prime):
		return nil, fault.New(fault.Value, "f must be an odd prime, and %s is not", f)
	case h.N.Bit(0) == 0:
		return nil, fault.New(fault.Value, "the conductor must be odd, and it is %s", arith.Abbreviate(h.N))
	}
	d := &Data{Heegner: h}
	if d.Model, err = e.Minimal(ctx); err != nil {
		return nil, err
	}
	if err := d.findPoints(ctx, opts.Points); err != nil {
		return nil, err
	}
	if d.Narrow, err = qform.ClassGroup(ctx, h.D); err == nil && opts.Generators != nil {
		d.Narrow, err = d.Narrow.On(ctx, opts.Generators)
	}
	if err != nil {
		return nil, err
	}
	if d.Wide, err = d.Narrow.Wide(ctx); err != nil {
		return nil, err
	}
	return d, d.pairBases(ctx)
}

// Theta returns the other side of the conjecture: the real coordinate of theta_D, for the narrow group.
func (d *Data) Theta(ctx context.Context) (groupring.Element, error) {
	return d.theta.Get(func() (groupring.Element, error) {
		plus, _, err := d.Heegner.Theta(ctx, d.Narrow)
		return plus, err
	})
}

// standardField returns K on the generator w of its integers: sqrt(D0)/2 or (1 + sqrt(D0))/2.
func standardField(d0 *big.Int) *nf.Field {
	form := qform.Principal(d0)
	return nf.Extend(nf.Q, nf.Poly{nf.Big(form.C), nf.Big(form.B).Neg(), nf.Int(1)}, "w")
}

func (d *Data) findPoints(ctx context.Context, given []ec.Point) error {
	k := nf.Q
	var points []ec.Point
	for _, p := range given {
		if !p.IsZero() {
			if k = nf.Common(k, nf.Common(p.X.Field(), p.Y.Field())); k == nil {
				return fault.New(fault.Value, "the points must lie in one field")
			}
		}
		points = append(points, d.Model.Apply(p))
	}
	if k == nf.Q {
		k = standardField(d.Heegner.D0)
	}
	field, err := qform.NewOrder(ctx, k, d.Heegner.D0)
	if err != nil {
		return err
	}
	d.MordellWeil, err = newMordellWeil(ctx, d.Model.To, field, points)
	return err
}

func (d *Data) pairBases(ctx context.Context) (err error) {
	if d.Pairing, err = newPairing(ctx, d.E, d.Field, int(d.Heegner.F.Int64())); err != nil {
		return err
	}
	kernel, err := d.kernel(ctx, d.Basis)
	if err != nil {
		return err
	}
	target := d.ResiduePoints() * d.Components()
	d.Kernel, d.Index, d.Cokernel = kernel, kernel.index(), target/kernel.index()
	if target%d.Index != 0 {
		return d.failure("the index of E_f(K) does not divide the order of the target")
	}
	for _, p := range d.Basis {
		row, err := each(ctx, d.Kernel, func(ctx context.Context, n []int) (qform.Form, error) { return d.Pair(ctx, p, d.Basis, n) })
		if fault.Is(err, fault.Value) {
			return d.failure(err.Error())
		} else if err != nil {
			return err
		}
		d.Matrix = append(d.Matrix, row)
	}
	if err := d.checkSymmetry(ctx); err != nil {
		return err
	}
	d.Regulator, err = groupring.Determinant(ctx, d.Wide, d.Matrix)
	return err
}

// checkSymmetry checks that <Q_i, Q_j> = <Q_j, Q_i>, where both are defined.
func (d *Data) checkSymmetry(ctx context.Context) error {
	pair := func(i, j int) (qform.Form, error) {
		value := qform.Principal(d.Heegner.D)
		for l, n := range d.Kernel[i] {
			power, err := d.Matrix[l][j].Pow(ctx, arith.Int(n))
			if err != nil {
				return value, err
			}
			value = value.Mul(power)
		}
		return value, nil
	}
	for i := range d.Kernel {
		for j := range i {
			a, err := pair(i, j)
			if err != nil {
				return err
			}
			if b, err := pair(j, i); err != nil {
				return err
			} else if d.Wide.Index(a) != d.Wide.Index(b) {
				return d.failure("the pairing is not symmetric on E_f(K)")
			}
		}
	}
	return nil
}

func (d *Data) failure(what string) error {
	return fault.New(fault.Internal, "for %s, D0 = %s and f = %s: %s", d.E, d.Heegner.D0, d.Heegner.F, what)
}
