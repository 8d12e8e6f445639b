package reals

import (
	"context"
	"math"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
)

func Approximations() bind.Subject {
	return bind.Subject{Title: "Continued fractions", Builtins: []bind.Builtin{{
		Sig: "continued_fraction(q)", Help: "The partial quotients of a rational.",
		Example: "continued_fraction(355/113)", Output: "[3, 7, 16]",
		Run: bind.Fn1(func(ctx context.Context, q zz.Rat) ([]zz.Int, error) {
			shared, _, err := sharedQuotients(ctx, q, q)
			return shared, err
		}),
	}, {
		Sig: "continued_fraction(r)", Help: "The partial quotients of a real number, as far as its digits determine them.",
		Example: "continued_fraction(pi(11))", Output: "[3, 7, 15, 1, 292]",
		Run: bind.Fn1(func(ctx context.Context, r realNumber) ([]zz.Int, error) {
			low, high := r.ends()
			shared, _, err := sharedQuotients(ctx, low, high)
			return shared, err
		}),
	}, {
		Sig: "convergents(quotients)", Help: "The values of the first one, two, three and more terms of a continued fraction.",
		Example: "convergents([3, 7, 15, 1])", Output: "[3, 22/7, 333/106, 355/113]",
		Run: bind.Fn1(convergents),
	}, {
		Sig: "recognise(r)", Help: "The simplest rational that agrees with a real number. If that uses nearly all its digits, " +
			`and so may agree by chance, the error is of kind "undecided". The answer is a guess and not a proof.`,
		Example: "recognise(log(8)/log(4))", Output: "3/2",
		Run: bind.Fn1(recognise),
	}}}
}

// ends returns an interval that holds the number.
func (v RealValue) ends() (low, high zz.Rat) {
	centre, _ := v.ball.Mid.Re.Rat(nil)
	radius := new(big.Rat)
	if doubt := v.doubt(); !math.IsInf(doubt, -1) {
		new(big.Float).SetMantExp(big.NewFloat(1), int(math.Ceil(doubt))).Rat(radius)
	}
	return zz.BigRat(centre).Sub(zz.BigRat(radius)), zz.BigRat(centre).Add(zz.BigRat(radius))
}

// sharedQuotients returns the partial quotients of every number from low to high. With one more, which it also
// returns unless they are complete, they give the simplest rational of the interval.
func sharedQuotients(ctx context.Context, low, high zz.Rat) (shared, last []zz.Int, err error) {
	a, b, c, d := low.Num(), low.Den(), high.Num(), high.Den()
	for ctx.Err() == nil {
		m, r := a.DivMod(b)
		n, s := c.DivMod(d)
		switch {
		case r.IsZero() && m.Cmp(n) == 0:
			return append(shared, m), nil, nil
		case r.IsZero():
			return shared, []zz.Int{m}, nil
		case m.Cmp(n) != 0:
			return shared, []zz.Int{m.Add(zz.Of(1))}, nil
		}
		shared, a, b, c, d = append(shared, m), d, s, b, r
	}
	return nil, nil, ctx.Err()
}

func convergents(ctx context.Context, quotients []zz.Int) (values []zz.Rat, err error) {
	p, q, earlierP, earlierQ := zz.Of(1), zz.Of(0), zz.Of(0), zz.Of(1)
	for i, a := range quotients {
		if i > 0 && a.Sign() <= 0 {
			return nil, fault.New(fault.Value, "after the first, partial quotients are positive, and number %d is %s", i+1, a)
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		p, q, earlierP, earlierQ = a.Mul(p).Add(earlierP), a.Mul(q).Add(earlierQ), p, q
		values = append(values, zz.Coprime(p, q))
	}
	return values, nil
}

// recognise wants a fraction so simple that an interval of this width would hold one once in a thousand times.
func recognise(ctx context.Context, r realNumber) (zz.Rat, error) {
	low, high := r.ends()
	shared, last, err := sharedQuotients(ctx, low, high)
	if err != nil {
		return low, err
	}
	values, err := convergents(ctx, append(shared, last...))
	if err != nil {
		return low, err
	}
	q := values[len(values)-1]
	if chance := high.Sub(low).Mul(q.Den().Mul(q.Den()).Times(1000).Rat()); chance.Cmp(zz.Of(1).Rat()) > 0 {
		return q, fault.New(fault.Undecided, "%s is no rational that its digits would show; precision(n) gives more", r)
	}
	return q, nil
}
