package sweep

import (
	"context"

	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
)

// usesTwoDescent reports whether a curve gets the full descents. One without isogenies has no other.
func (w *worker) usesTwoDescent(ctx context.Context, e *ec.Curve) (bool, error) {
	if w.TwoDescent || w.Family.shape != nil {
		return w.TwoDescent || w.Family.NeedsTwoDescent(), nil
	}
	class, err := e.Class(ctx, 2, 3, 5, 7, 11, 13)
	return len(class) == 1, err
}

// cubicStep returns the step's name if the dimension of the 2-Selmer group is quick to find, and low enough.
// Otherwise it returns "". A curve that may have isogenies is left to them where this would assume GRH.
func (w *worker) cubicStep(ctx context.Context, e *ec.Curve) (string, error) {
	const step, discBits = "2-descent", 100
	if e.Disc.Bits() > discBits {
		return "", nil
	}
	k, err := cubicdescent.Of(ctx, e)
	if k == nil {
		return "", err
	}
	proved := k.Digits() <= cubicdescent.ProvedDigits
	if !proved && w.TwoDescent && !w.Family.NeedsTwoDescent() {
		return "", nil
	}
	g, err := k.Group(ctx)
	switch {
	case err != nil || g.Upper >= w.MinRank:
		return "", err
	case proved:
		return step, g.CertifyBelow(ctx, w.MinRank)
	}
	return under(step, hypothesis.GRH), nil
}

// under names a step with its hypotheses, as a key of the counts.
func under(step string, assumes hypothesis.Set) string {
	if assumes.Proved() {
		return step
	}
	return step + ", under " + assumes.String()
}
