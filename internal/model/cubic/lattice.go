package cubic

import "math"

// triple is a vector or a linear form in machine words.
type triple [3]int64

func (v triple) dot(w triple) int64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

func (v triple) plus(c int64, w triple) triple {
	return triple{v[0] + c*w[0], v[1] + c*w[1], v[2] + c*w[2]}
}

// lattice is a sublattice of Z^3, of rank up to 3. The basis is exact, and its Gram-Schmidt data are not.
type lattice struct {
	rank   int
	basis  [3]triple
	mu     [3][3]float64
	square [3]float64 // of the lengths of the orthogonalised vectors
}

// intersect passes to the vectors in a residue disc at p. The table holds the inverses modulo p.
func (l *lattice) intersect(d disc, p int64, inverses []int64) {
	var chord, tangent triple // their values on the basis
	for i, v := range l.basis[:l.rank] {
		chord[i], tangent[i] = d.chord.dot(v)%p, d.tangent.dot(v)%(p*p)
	}
	l.impose(&tangent, &chord, p, inverses)
	for i := range l.rank {
		tangent[i] /= p
	}
	l.impose(&chord, &tangent, p, inverses)
	l.impose(&tangent, &chord, p, inverses)
}

// impose passes to the kernel modulo p of the linear form with the given values on the basis, and keeps
// those values and the values of another form up to date.
func (l *lattice) impose(values, other *triple, p int64, inverses []int64) {
	for i := range l.rank {
		pivot := values[i] % p
		if pivot == 0 {
			continue
		}
		inverse := inverses[(pivot+p)%p]
		for j := i + 1; j < l.rank; j++ {
			c := -values[j] * inverse % p
			l.basis[j] = l.basis[j].plus(c, l.basis[i])
			values[j] += c * values[i]
			other[j] += c * other[i]
		}
		l.basis[i] = triple{}.plus(p, l.basis[i])
		values[i] *= p
		other[i] *= p
		return
	}
}

// reduce runs LLL, and drops the last vectors if no vector within the squared radius can involve them.
func (l *lattice) reduce(radius float64) {
	var orthogonal [3][3]float64
	for k := 0; k < l.rank; {
		b := l.basis[k]
		v, changed := [3]float64{float64(b[0]), float64(b[1]), float64(b[2])}, 0.0
		for j := k - 1; j >= 0; j-- {
			w := &orthogonal[j]
			mu := (v[0]*w[0] + v[1]*w[1] + v[2]*w[2]) / l.square[j]
			if math.Abs(mu) > 0.51 {
				q := math.RoundToEven(mu)
				b, mu, changed = b.plus(-int64(q), l.basis[j]), mu-q, max(changed, math.Abs(q))
				v = [3]float64{float64(b[0]), float64(b[1]), float64(b[2])}
			}
			l.mu[k][j] = mu
		}
		l.basis[k] = b
		if changed > 1<<20 { // rounding may have left a large multiple behind
			continue
		}
		for j := range k {
			for i := range v {
				v[i] -= l.mu[k][j] * orthogonal[j][i]
			}
		}
		orthogonal[k], l.square[k] = v, v[0]*v[0]+v[1]*v[1]+v[2]*v[2]
		if k > 0 && l.square[k] < (0.75-l.mu[k][k-1]*l.mu[k][k-1])*l.square[k-1] {
			l.basis[k], l.basis[k-1] = l.basis[k-1], l.basis[k]
			k--
		} else {
			k++
		}
	}
	for l.rank > 0 && l.square[l.rank-1] > radius {
		l.rank--
	}
}

// count estimates how many vectors shortVectors visits.
func (l *lattice) count(radius float64) float64 {
	if l.rank < 2 {
		return 1
	}
	n := 0.3
	for _, s := range l.square[:l.rank] {
		n *= 1 + 2*math.Sqrt(radius/s)
	}
	return n
}

// shortVectors visits, up to sign, all vectors within the squared radius that may be primitive. It gives
// them in runs v, v + b, v + 2b, ..., where b is the first vector of the basis, until visit returns false.
func (l *lattice) shortVectors(radius float64, visit func(v triple, count int64) bool) bool {
	// interval returns the coefficients of vector i that stay within what is left of the radius.
	interval := func(i int, centre, left float64) (first, last int64) {
		if i >= l.rank {
			return 0, 0
		}
		width := math.Sqrt(max(0, left) / l.square[i])
		return int64(math.Ceil(centre - width)), int64(math.Floor(centre + width))
	}
	if l.rank > 0 && !visit(l.basis[0], 1) {
		return false
	}
	_, top := interval(2, 0, radius)
	for c := range top + 1 {
		z := float64(c)
		centre, left := -z*l.mu[2][1], radius-z*z*l.square[2]
		b, last := interval(1, centre, left)
		if c == 0 {
			b = 1
		}
		for ; b <= last; b++ {
			y := float64(b)
			a, end := interval(0, -y*l.mu[1][0]-z*l.mu[2][0], left-(y-centre)*(y-centre)*l.square[1])
			if !visit(triple{}.plus(a, l.basis[0]).plus(b, l.basis[1]).plus(c, l.basis[2]), end-a+1) {
				return false
			}
		}
	}
	return true
}
