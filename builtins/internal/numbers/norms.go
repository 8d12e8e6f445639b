package numbers

import (
	"context"
	"fmt"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/numbers/normeq"
	"desc/runtime"
)

func NormEquations() bind.Subject {
	return bind.Subject{Title: "Norm equations", Intro: "[Norm equations](algebra.md#norm-equations) describes the methods and their limits.", Types: []bind.TypeHelp{
		normReductionAttrs.Describe("norm reduction", "A run of the reduction method. It prints as the table of its steps."),
	}, Conversions: []bind.Conversion{
		bind.Accepts("a binary cubic form", bind.Infallible(asBinaryCubic)),
	}, Builtins: []bind.Builtin{{
		Sig: "solve_norm(a, b, method = nil, primes = [])", Help: "An element of norm b in K[t]/(t^3 - a), where K is the field of a and b; " +
			`or an error of kind "insoluble" that names a place. The method is "lattice", "reduction" or "sunits".`,
		Example: "xi = solve_norm(5115287721793, 99954); norm(xi)", Output: "99954",
		Run: bind.Fn4(func(ctx context.Context, a, b nf.Elem, method string, primes []*big.Int) (nf.Elem, error) {
			l, err := cubeRootAlgebra(a, b)
			if err != nil {
				return a, err
			}
			return solveNormIn(ctx, l, b, method, primes)
		}),
	}, {
		Sig: "solve_norm(L, b, method = nil, primes = [])", Help: "An element of the field L whose norm to the base of L is b.",
		Example: `norm(solve_norm(field(x^2 - 34, "s"), -1))`, Output: "-1",
		Run: bind.Fn4(solveNormIn),
	}, {
		Sig: "is_norm(a, b, primes = [])", Help: "Whether b is a norm from K[t]/(t^3 - a), where K is the field of a and b.",
		Example: "[b for b in 1..15 if not is_norm(2, b)]", Output: "[7, 13, 14]",
		Run: bind.Fn3(func(ctx context.Context, a, b nf.Elem, primes []*big.Int) (bool, error) {
			l, err := cubeRootAlgebra(a, b)
			if err != nil {
				return false, err
			}
			return isNormFrom(ctx, l, b, primes)
		}),
	}, {
		Sig: "is_norm(L, b, primes = [])", Help: "Whether b is a norm from the field L to its base. In prime degree this needs no class group.",
		Example: `[b for b in 1..10 if is_norm(field(x^2 + 1, "i"), b)]`, Output: "[1, 2, 4, 5, 8, 9, 10]",
		Run: bind.Fn3(isNormFrom),
	}, {
		Sig: "norm_reduction(a, b, primes = [])", Help: "Solves the equation of solve_norm(a, b) by van Beek's reduction, over Q, Q(i) or Q(zeta3), " +
			"and keeps the steps.",
		Example: "R = norm_reduction(2, 31); [[s.move for s in R.steps], norm(R.solution)]", Output: `[["reduce", "solved"], 31]`,
		Run: bind.Fn3(func(ctx context.Context, a, b nf.Elem, primes []*big.Int) (*normReductionValue, error) {
			l, err := cubeRootAlgebra(a, b)
			if err != nil {
				return nil, err
			}
			known, err := algebra.KnownPrimes(ctx, primes)
			if err != nil {
				return nil, err
			}
			descent, err := normeq.Descend(ctx, l, b, known)
			return &normReductionValue{descent}, err
		}),
	}, {
		Sig: "reduce(f, K = nil)", Help: "A reduced binary cubic form that is equivalent to f under SL2 of the integers of K. " +
			"K is Q, Q(i) or Q(zeta3), and by default the field of the coefficients.",
		Example: "reduce((7*x + 3*y)^3 - 2*(5*x + 2*y)^3)", Output: "-x^3 - 3*x^2*y - 3*x*y^2 - 3*y^3",
		Run: bind.Fn2(func(ctx context.Context, f binaryCubic, k *nf.Field) (poly.Poly, error) {
			g, _, err := f.reduce(ctx, k)
			if err != nil {
				return f.Poly, err
			}
			return poly.Form(f.Vars(), 3, g[:]), nil
		}),
	}, {
		Sig: "reducing_matrix(f, K = nil)", Help: "The matrix [[p, q], [r, s]] of determinant 1 for which f(p*x + q*y, r*x + s*y) is reduce(f, K).",
		Example: "reducing_matrix((7*x + 3*y)^3 - 2*(5*x + 2*y)^3).rows", Output: "[[2, 5], [-5, -12]]",
		Run: bind.Fn2(func(ctx context.Context, f binaryCubic, k *nf.Field) (matrix.Matrix, error) {
			_, m, err := f.reduce(ctx, k)
			if err != nil {
				return matrix.Matrix{}, err
			}
			return matrix.New(m[0][:], m[1][:]), nil
		}),
	}}}
}

// cubeRootAlgebra returns K[t]/(t^3 - a). The generator is t1, t2, ... if K already has a t.
func cubeRootAlgebra(a, b nf.Elem) (*nf.Field, error) {
	k, err := algebra.FieldOf(a, b)
	if err != nil {
		return nil, err
	}
	taken, name := map[string]bool{}, "t"
	for below := k; below != nf.Q; below = below.Base() {
		taken[below.Name()] = true
	}
	for i := 1; taken[name]; i++ {
		name = fmt.Sprint("t", i)
	}
	return normeq.Radical(k, a, name)
}

func solveNormIn(ctx context.Context, l *nf.Field, b nf.Elem, method string, primes []*big.Int) (nf.Elem, error) {
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return b, err
	}
	return normeq.SolveIn(ctx, l, b, normeq.Options{Method: normeq.Method(method), Primes: known})
}

func isNormFrom(ctx context.Context, l *nf.Field, b nf.Elem, primes []*big.Int) (bool, error) {
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return false, err
	}
	return normeq.IsNorm(ctx, l, b, known)
}

// binaryCubic is a homogeneous polynomial of degree 3 in two variables.
type binaryCubic struct{ poly.Poly }

func asBinaryCubic(v runtime.Value) (binaryCubic, bool) {
	f, ok := algebra.AsPoly(v)
	return binaryCubic{f}, ok && len(f.Vars()) == 2 && f.Degree() == 3 && f.IsHomogeneous()
}

func (f binaryCubic) reduce(ctx context.Context, k *nf.Field) (normeq.Cubic, normeq.Change, error) {
	if k == nil {
		k = f.Field()
	}
	return normeq.Cubic(f.FormCoeffs(f.Vars(), 3)).Reduce(ctx, k)
}
