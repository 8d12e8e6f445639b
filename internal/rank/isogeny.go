package rank

import (
	"context"
	"fmt"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
)

// isogenyDescent offers a descent for each isogeny of a degree that cohom takes. An isogeny of degree prime to p
// changes no group of order p, so it is enough to go through the curves that p-isogenies reach from E.
func isogenyDescent(_ context.Context, j *job) error {
	for _, p := range []int{2, 3, 5, 7, 11, 13} {
		t := task{method: methodIsogeny, what: fmt.Sprintf("the search for %d-isogenies", p), degree: p, turn: isogenyTurn}
		if !j.overQ() {
			if p > cohom.MaxFieldDegree {
				break
			}
			t.turn = fieldIsogenyTurn * turn(p)
			if p == 2 { // its quartics may be the only ones in reach
				t.aim = either
			}
		}
		t.run = func(ctx context.Context) error {
			// These curves form a tree, so each isogeny or its dual ends one path.
			class, err := j.curve().Class(ctx, p)
			for i := 1; i < len(class) && err == nil; i++ {
				err = offerIsogeny(ctx, j, class[i], t)
			}
			return err
		}
		j.offer(t)
	}
	return nil
}

func (j *job) arrow(f *ec.Isogeny) string { return j.name(f.Domain) + " -> " + j.name(f.Codomain) }

// offerIsogeny leads to the descent by the last isogeny on the path to a member.
func offerIsogeny(ctx context.Context, j *job, to ec.Member, t task) error {
	phi := to.Path[len(to.Path)-1]
	t.curve, t.what = phi.Domain, fmt.Sprintf("descent by the %d-isogeny %s", phi.Degree, j.arrow(phi))
	size, err := cohom.KernelSize(ctx, phi)
	if err != nil {
		return err
	}
	return j.offerSelmer(ctx, t, to, size, func(ctx context.Context) (*cohom.Group, error) { return cohom.OfIsogeny(ctx, phi) })
}

// side is the Selmer group of an isogeny over Q.
type side struct {
	*cohom.Selmer
	*group
}

func isogenyPairing(ctx context.Context, s *cohom.Selmer) (*pairingPlan, error) {
	if s.FreeDim() < 2 || pairing.Supported(s.H) != nil {
		return nil, nil
	}
	seconds, size, err := pairing.Seconds(ctx, s)
	plan := &pairingPlan{seconds: seconds, field: size}
	plan.kernel = func(ctx context.Context, known fp.Matrix) (fp.Matrix, error) {
		table, err := pairing.Knowing(ctx, s, pairing.Default, known)
		if err != nil {
			return nil, err
		}
		return s.P.Kernel(table.Matrix), nil
	}
	return plan, err
}
