package sweep

import (
	"context"

	"desc/internal/algebra/word"
	"desc/internal/algebra/wordsieve"
	"desc/internal/descent/splittorsion"
)

// nineFilter applies Fisher's formulas to the middle curve of the isogeny class, whose 3-torsion is
// mu_3 x Z/3. Its parameter on X(3) is u = 3st(s - t)/(s^3 - 3s^2 t + t^3). Apart from 3, the primes of
// st(s - t) make u zero, those of s^2 - st + t^2 make it a primitive cube root of unity, and those of
// the cubic factor make it 1. So they give the sets P, Q and R.
func nineFilter(_ context.Context, m *member, minRank int) string {
	setOf3, rootAt3 := splittorsion.PlaceOf3(3*(m.s%27)*(m.t%27)*((m.s-m.t)%27), m.shape.three.a1.At(m.s%27, m.t%27))
	var storage [48]uint64
	primes, ends := storage[:0], [3]int{}
	for set, factors := range [][][]wordsieve.Power{splittorsion.P: m.factors[:3], splittorsion.Q: m.factors[3:4], splittorsion.R: m.factors[4:]} {
		for _, powers := range factors {
			for _, power := range powers {
				if power.Prime%3 == 1 || set == splittorsion.P && power.Prime != 3 {
					primes = append(primes, power.Prime)
				}
			}
		}
		if set == setOf3 {
			primes = append(primes, 3)
		}
		ends[set] = len(primes)
	}
	if len(primes)-1 < minRank {
		return firstBound // no bound is more than this, whatever the characters are
	}
	characters := make([]character, len(primes))
	for j := ends[splittorsion.P]; j < len(primes); j++ {
		q := primes[j]
		if characters[j] = newCharacter(q, 3); q == 3 {
			characters[j].root = uint64(rootAt3)
		} else if j < ends[splittorsion.Q] { // the root must be u, which is -s/t modulo q
			characters[j].root = word.MulMod(word.Residue(-m.s, q), word.Inverse(word.Residue(m.t, q), q), q)
		}
	}
	table := splittorsion.NewMatrix(3, ends[0], ends[1]-ends[0], ends[2]-ends[1], func(i, j int) int { return characters[j].at(primes[i]) })
	switch {
	case table.Mu() < minRank:
		return firstBound
	case table.Constant() < minRank:
		return secondBound
	case table.Full() < minRank:
		return splitBound
	}
	return ""
}
