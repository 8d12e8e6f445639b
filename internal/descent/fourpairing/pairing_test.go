package fourpairing

import (
	"testing"

	. "desc/internal/curve/fixture"
	"desc/internal/descent/twodescent"
)

func rankOnKernel(t *testing.T, text string) (dim, rank int) {
	ctx := t.Context()
	s := Must(twodescent.Of(ctx, Curve(t, text)))
	kernel := Must(s.Kernel(ctx, nil))
	return len(kernel), F2.Rank(Must(Matrix(ctx, s, kernel, nil)))
}

// The curves have rank 0 and Sha = (Z/4)^2 in Cremona's tables, with no, one and three points of order 2.
func TestThePairingShowsElementsOfOrderFour(t *testing.T) {
	for _, text := range []string{"[0,0,1,-406957,-99924251]", "[1,0,0,-3104,-66822]", "[1,1,1,-896670,-327184905]"} {
		t.Run(text, func(t *testing.T) {
			if dim, rank := rankOnKernel(t, text); dim != 2 || rank != 2 {
				t.Errorf("the pairing has rank %d on a space of dimension %d", rank, dim)
			}
		})
	}
}

// The first three curves have rank 2, and the last has Sha = (Z/8)^2.
func TestThePairingVanishesOnTheImageOfThe8SelmerGroup(t *testing.T) {
	for _, text := range []string{"[0,1,1,-2,0]", "[0,0,0,14,0]", "[0,0,0,-1156,0]", "[1,1,1,-14346720,-20921901465]"} {
		t.Run(text, func(t *testing.T) {
			if dim, rank := rankOnKernel(t, text); dim != 2 || rank != 0 {
				t.Errorf("the pairing has rank %d on a space of dimension %d", rank, dim)
			}
		})
	}
}
