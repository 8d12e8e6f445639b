package reals

import (
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"

	"desc/internal/algebra/mp"
	"desc/internal/base/fault"
	"desc/runtime"
)

// Centre returns the rational at the centre of a real number.
func (v RealValue) Centre() (*big.Rat, error) {
	if v.isComplex() {
		return nil, fault.New(fault.Type, "expected a real number, not a complex one")
	}
	q, _ := v.ball.Mid.Re.Rat(nil)
	return q, nil
}

// doubt returns the logarithm to base 2 of how far the number may be from the digits that it shows.
func (v RealValue) doubt() float64 {
	if v.ball.Mid.Re.Sign() == 0 {
		return v.ball.Error
	}
	return max(v.ball.Error, float64(v.ball.Mid.Re.MantExp(nil))-float64(v.digits-1)*math.Log2(10)-1)
}

// Decimals implements runtime.HasDecimals.
func (v RealValue) Decimals(places int) (text string, err error) {
	var parts [2]string
	for i, part := range []mp.Ball{v.ball.Re(), v.ball.Im()} {
		parts[i] = part.Mid.Re.Text('f', places)
		significant := strings.TrimLeft(strings.Replace(parts[i], ".", "", 1), "-0")
		if len(significant) > v.digits || part.Error+1 > -float64(places)*math.Log2(10) {
			return "", fault.New(fault.Value, "%s is not known to %d decimal places; precision(n) gives more", v, places)
		}
	}
	return v.joined(parts[0], parts[1], func(part string) string { return part }, "*I"), nil
}

// Parts returns the arguments from which FromParts builds the same number. The centre is in hexadecimal.
func (v RealValue) Parts() []runtime.Value {
	mid := v.ball.Mid
	return []runtime.Value{runtime.Str(mid.Re.Text('x', -1)), runtime.Str(mid.Im.Text('x', -1)),
		runtime.Str(strconv.FormatFloat(v.ball.Error, 'g', -1, 64)), runtime.Int(mid.Re.Prec()), runtime.Int(v.digits)}
}

// FromParts is the inverse of Parts.
func FromParts(_ context.Context, re, im, logError string, bits, digits int) (RealValue, error) {
	damaged := fault.New(fault.Value, "a saved real number is damaged")
	radius, err := strconv.ParseFloat(logError, 64)
	if err != nil || !(radius < math.MaxInt32) || digits < 1 || digits > maxDigits || bits < 0 || bits > BitsFor(3*maxDigits) {
		return RealValue{}, damaged
	}
	var mid [2]*big.Float
	for i, text := range []string{re, im} {
		const maxExponent = 1 << 24
		mid[i], _, err = big.ParseFloat(text, 0, uint(bits), big.ToNearestEven)
		if err != nil || mid[i].IsInf() || max(mid[i].MantExp(nil), -mid[i].MantExp(nil)) > maxExponent {
			return RealValue{}, damaged
		}
	}
	return RealValue{mp.Ball{Mid: mp.Number{Re: mid[0], Im: mid[1]}, Error: radius}, digits}, nil
}
