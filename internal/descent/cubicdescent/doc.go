// Package cubicdescent is 2-descent over Q on a curve y^2 = f(x) whose cubic is irreducible. It needs no class
// group, no arithmetic in the cubic field K = Q(theta), and only a part of the discriminant's factors.
//
// # Rows and columns
//
// A rational x gives the class c(x) = f(x)(x - theta) of H^1(Q, E[2]). By Weil's reciprocity its Tate pairing with a
// local point P is the Hilbert symbol (f(x), x_P - x) over Q_p. A change of variable turns f into a small binary
// form F, and x into a coprime pair (a, b). A row is a pair at which F is smooth. Its columns are its pairings
// with generators of E(Q_v)/2, at each place v.
//
// At a special place those generators are points that a search has found. At any other, E(Q_p)/2 is the unramified
// classes, and the pairing is a valuation. Then there is a column for each root of F modulo p, which is a prime ideal
// of degree 1, and a pair has there the parity of the valuation of F(a, b).
//
// A Selmer class s is a local point at every place, so it has a coordinate in each column. By the product formula
// these coordinates solve the equation of every row. Call a set of columns protected if a Selmer class that vanishes
// on them is trivial. Then the protected columns that have no pivot, after all others have been eliminated, bound
// the dimension of the Selmer group. That holds for any set of rows.
//
// A sum of rows that vanishes in every column is itself a Selmer class. Some quadratic characters tell those apart,
// and bound the dimension below. The search ends when the two counts meet.
//
// # The protected columns
//
// They are those of the special places and of the primes below a bound T. A class s that vanishes on them gives an
// extension K(sqrt s) in which the infinite places and the ideals of norm below T split, and no prime ramifies but
// those of the next section. Under GRH the test of relations.Generators shows that the extension is trivial.
// Group.Certified shows it with no hypothesis.
//
// # Unknown primes
//
// Let p be an odd prime above T whose square divides the discriminant, but which we do not know. Then F is f up to
// a change of variable that is invertible at p. We use no row in which p divides F(a, b). Two things must be shown.
//
// First, such a row pairs trivially with E(Q_p), so p needs no column. If x is not integral at p, then c(x) is a
// square there. Otherwise f(x) is a unit, and the symbol is 1 unless x_P - x has odd valuation. A point whose x_P is
// not integral has an even one. In the case left x = x_P modulo p, so f(x) = f(x_P) is a square modulo p.
//
// Second, s may ramify above p, and the test must allow for that. It holds for a character whose conductor has norm
// N if it holds with N disc K in the place of disc K. We use disc F = index^2 disc K, so N must divide index^2.
// Above p, s is the class of x_P - theta, whose norm is a square. So the primes at which it has odd valuation have
// residue degrees of sum 0 or 2, and the part of N at p is 1 or p^2. If p does not divide the index, then
// x_P - theta lies in one prime at most, of degree 1, and that part is 1.
//
// So the upper bound is right whatever the unknown part is. It can be too large by 1 for each such p.
package cubicdescent
