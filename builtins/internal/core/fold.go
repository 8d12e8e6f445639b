package core

import (
	"context"
	"math/big"
	"math/bits"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/zz"
	"desc/runtime"
)

// folding starts from the first item rather than from empty, since a point does not add to 0.
func folding(op runtime.Op, empty runtime.Int) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, items, start runtime.Value) (runtime.Value, error) {
		f := fold{ctx: ctx, op: op}
		if start != nil {
			if err := f.take(start); err != nil {
				return nil, err
			}
		}
		if err := runtime.Each(ctx, items, f.take); err != nil {
			return nil, err
		} else if err := f.settle(); f.total != nil || err != nil {
			return f.total, err
		}
		return empty, nil
	})
}

// A fold combines values in order. While they are numbers, those that have grown long are set aside, and merged
// with others of their own length. That takes nearly linear time, and not quadratic.
type fold struct {
	ctx          context.Context
	op           runtime.Op
	parts        []zz.Rat
	above, below int           // a sum of the latest small fractions, not in lowest terms; below is 0 if there are none
	num, den     big.Int       // a longer sum of those before them, likewise
	term, word   big.Int       // room for carry
	total        runtime.Value // in place of the parts, from the first value that is not a number
}

func (f *fold) take(v runtime.Value) (err error) {
	if q, isNumber := runtime.AsNumber(v); isNumber && f.total == nil {
		if f.op == runtime.Add && !q.IsInt() && q.BitLen() <= 20 {
			return f.addSmall(q)
		}
		return f.push(q)
	}
	if err = f.settle(); f.total != nil && err == nil {
		v, err = runtime.Binary(f.ctx, f.op, f.total, v)
	}
	f.total = v
	return err
}

// addSmall adds without a gcd: in words for as long as the sum fits, and then in place.
func (f *fold) addSmall(q zz.Rat) (err error) {
	const longSum = 2048 // bits
	num, _ := q.Num().Small()
	den, _ := q.Den().Small()
	if bits.Len(uint(max(f.above, -f.above, f.below)))+q.BitLen() > 61 {
		if f.carry(); f.den.BitLen() > longSum {
			err = f.flush()
		}
	}
	f.below = max(f.below, 1)
	f.above, f.below = f.above*den+num*f.below, f.below*den
	return err
}

// carry adds the sum in words to the longer one.
func (f *fold) carry() {
	if f.den.Sign() == 0 {
		f.den.SetInt64(1)
	}
	f.term.Mul(&f.den, f.word.SetInt64(int64(f.above)))
	f.word.SetInt64(int64(f.below))
	f.num.Add(f.num.Mul(&f.num, &f.word), &f.term)
	f.den.Mul(&f.den, &f.word)
	f.above, f.below = 0, 0
}

func (f *fold) flush() error {
	if f.below != 0 {
		f.carry()
	}
	if f.den.Sign() == 0 {
		return nil
	}
	num, den := f.num, f.den
	f.num, f.den = big.Int{}, big.Int{}
	return f.push(zz.Big(&num).Over(zz.Big(&den)))
}

func (f *fold) push(q zz.Rat) (err error) {
	const short = 31 // bits
	n := len(f.parts)
	for ; n > 0 && err == nil && f.length(f.parts[n-1]) <= max(short, f.length(q)*3/2); n-- {
		q, err = f.op.OnNumbers(f.parts[n-1], q)
	}
	f.parts = append(f.parts[:n], q)
	return err
}

// length is the number of bits by which a part makes others grow.
func (f *fold) length(q zz.Rat) int {
	if f.op == runtime.Add {
		return q.Den().BitLen()
	}
	return q.BitLen()
}

// settle merges the parts, if there are any, into the total.
func (f *fold) settle() error {
	err := f.flush()
	for n := len(f.parts) - 1; n > 0 && err == nil; n-- {
		f.parts[n-1], err = f.op.OnNumbers(f.parts[n-1], f.parts[n])
	}
	if len(f.parts) > 0 {
		f.total, f.parts = runtime.NewNumber(f.parts[0]), nil
	}
	return err
}
