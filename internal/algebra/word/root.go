package word

// Root returns an n-th root of a modulo a prime q, for n = 2 or 3, and whether there is one. It is the
// method of Tonelli and Shanks. Sweeps take millions of roots, and a call into libpari costs more than one.
func Root(a, n, q uint64) (root uint64, ok bool) {
	if a == 0 {
		return 0, true
	}
	// The units are the product of a cyclic group of order n^e and one of order m.
	e, m := 0, q-1
	for ; m%n == 0; m /= n {
		e++
	}
	inverse := m + 1 // becomes that of n modulo m
	for inverse%n != 0 {
		inverse += m
	}
	inverse /= n
	// Throughout, root^n = a * excess, and excess lies in the first of the two groups.
	excess := PowMod(a, inverse-1, q)
	root = MulMod(excess, a, q)
	excess = MulMod(excess, PowMod(root, n-1, q), q)
	generator := uint64(1)
	for g := uint64(2); excess != 1 && logOrder(generator, n, q) < e; g++ {
		generator = PowMod(g, m, q)
	}
	for excess != 1 {
		order := logOrder(excess, n, q)
		if order == e {
			return 0, false
		}
		h := generator
		for range e - order - 1 {
			h = PowMod(h, n, q)
		}
		root, excess = MulMod(root, h, q), MulMod(excess, PowMod(h, n, q), q)
	}
	return root, true
}

// logOrder returns the k for which x has order n^k modulo q.
func logOrder(x, n, q uint64) (k int) {
	for ; x != 1; k++ {
		x = PowMod(x, n, q)
	}
	return k
}
