package runtime

import (
	"strings"
	"sync"
)

// foreignNames answers the names from Magma, GP, Sage and Python that spelling alone would not.
// Case and underscores are ignored, so TorsionSubgroup stands for torsion_subgroup too.
var foreignNames = []struct{ names, advice string }{
	{"True", "write true"},
	{"False", "write false"},
	{"None null", "write nil"},
	{"range srange", "write 1..n, which includes both ends"},
	{"length", "write len"},
	{"sorted vecsort", "write sort"},
	{"reversed Vecrev", "write reverse"},
	{"prod", "write product"},
	{"vecsum", "write sum"},
	{"vecmax Maximum", "write max"},
	{"vecmin Minimum", "write min"},
	{"vector", "write [f(i) for i in 1..n]"},
	{"concat", "join lists or strings with +"},
	{"Set", "write unique(L)"},
	{"push listput", "write append"},
	{"printf", `write print("n = {n}")`},
	{"time cputime Cputime gettime getabstime", "write clock()"},
	{"alarm", "write time_limit(seconds, () -> ...)"},
	{"quit", "write exit()"},
	{"qflll", "write lll(M)"},
	{"mathnf HermiteForm hnf", "write hermite_form(M)"},
	{"matsnf SmithForm snf", "write smith_form(M)"},
	{"factormod", "write factor_mod(f, p)"},
	{"contfrac", "write continued_fraction(r)"},
	{"bestappr recognize nearby_rational", "write recognise(r)"},
	{"isfundamental", "write is_fundamental_discriminant(D)"},
	{"ellfromj EllipticCurve_from_j EllipticCurveFromjInvariant", "write curve_from_j(j)"},
	{"has_cm HasComplexMultiplication elliscm", "write cm_discriminant(E) != 0"},
	{"println", "write print"},
	{"pow", "write a^n or powmod(a, n, m)"},
	{"float RR RealField numerical_approx", `write real(q), or real("1.5")`},
	{"CC ComplexField ComplexNumber", "write complex(re, im)"},
	{"sqrtint", "write isqrt"},
	{"Mod", "write a % m for an integer, and powmod(a, n, m) for a power or the residue of a fraction"},
	{"pass", "an empty block is { }"},
	{"next", "write continue"},
	{"help", "type ?NAME at the prompt, or run desc doc NAME"},

	{"Factorization Factorisation factorint", "write factor"},
	{"Rationals RationalField", "write QQ"},
	{"ZZ Integers IntegerRing", "integers and rationals need no ring: write them as they are"},
	{"GF FiniteField ffgen ffinit", "write finite_field(q)"},
	{"BaseChange BaseExtend ChangeRing change_ring base_extend", "write base_change(E, K)"},
	{"PolynomialRing polygen", `x, y and z are ready, and vars("s", "t") makes more`},
	{"subst Evaluate subs", "write substitute(f, x, value), or f(value)"},
	{"poldisc nfdisc", "write discriminant"},
	{"nfroots", "write roots(f, K)"},
	{"NumberField nfinit bnfinit", "write field(f)"},
	{"QuadraticField", "write field(x^2 - d)"},
	{"ClassNumber qfbclassno", "write class_group(K).order"},
	{"RingOfIntegers nfbasis", "write integral_basis(K)"},
	{"idealprimedec Decomposition", "write primes_above(K, p)"},
	{"NormEquation bnfisnorm rnfisnorm", "write solve_norm(L, b)"},
	{"hilbert nfhilbert", "write hilbert_symbol(a, b, p)"},
	{"matdet Determinant", "write det(M)"},
	{"matker Nullspace", "write kernel(M)"},
	{"matrank", "write rank(M)"},

	{"EllipticCurve ellinit", "write curve([a1, a2, a3, a4, a6]), or curve(text) for an equation or a label"},
	{"aInvariants a1 a2 a3 a4 a6", "the coefficients of a curve are E.ainvs"},
	{"bInvariants b2 b4 b6 b8", "the b-invariants of a curve are E.binvs"},
	{"cInvariants", "write [E.c4, E.c6]"},
	{"jInvariant", "write E.j"},
	{"disc", "write E.discriminant for a curve, and otherwise discriminant(f)"},
	{"Conductor ellglobalred", "write E.conductor"},
	{"BadPrimes", "write E.bad_primes"},
	{"MinimalModel ellminimalmodel global_minimal_model", "write E.minimal"},
	{"Torsion TorsionSubgroup elltors", "write E.torsion"},
	{"torsion_order", "write E.torsion.order"},
	{"torsion_points", "write E.torsion.points"},
	{"LocalInformation elllocalred KodairaSymbol", "write local_data(E, p)"},
	{"tamagawa TamagawaNumber TamagawaNumbers", "write tamagawa_numbers(E), or local_data(E, p).tamagawa"},
	{"elltamagawa tamagawa_product", "write tamagawa_product(E)"},
	{"ellap ap aplist TraceOfFrobenius FrobeniusTraceDirect", "write ap(E, p)"},
	{"ellak an", "write an(E, n)"},
	{"ellan anlist qExpansion q_eigenform", "write l_coefficients(E, n)"},
	{"lfun LSeries LFunction elllseries ellL1", "write l_value(E, s)"},
	{"ellbsd bsd", "write bsd(E)"},
	{"AnalyticSha ConjecturalSha sha_an an_numerical", "write analytic_sha(E)"},
	{"omega Periods period_lattice ellperiods", "write periods(E), or real_period(E)"},
	{"elldivpol DivisionPolynomial division_poly divpol", "write division_polynomial(E, n)"},
	{"ellidentify CremonaReference cremona_label label", "write E.label"},
	{"lmfdb_label", "desc knows only Cremona's labels: write E.label"},
	{"IntegralPoints integer_points", "write integral_points(E)"},
	{"elladd ellsub ellmul ellneg", "points take operators: P + Q, -P and n*P"},
	{"Order ellorder", "write P.order"},
	{"ellordinate", "write lift_x(E, x)"},
	{"ellisoncurve is_on_curve", "write [a, b] in E"},
	{"IsogenousCurves ellisomat", "write isogeny_class(E)"},
	{"Isogeny ellisogeny IsogenyFromKernel isogenies_prime_degree", "write isogenies(E, p)"},
	{"DualIsogeny", "write phi.dual"},
	{"elltwist twist QuadraticTwist", "write quadratic_twist(E, d)"},
	{"ellweilpairing", "write weil_pairing(P, Q, p)"},
	{"ellrank RankBound RankBounds MordellWeilRank MordellWeilShaInformation simon_two_descent", "write rank(E), which has .lower and .upper"},
	{"Generators gens ellgenerators", "write mordell_weil(E).generators"},
	{"MordellWeilGroup", "write mordell_weil(E)"},
	{"ellheight CanonicalHeight", "write height(P)"},
	{"ellheightmatrix HeightPairingMatrix", "write height_matrix(points)"},
	{"Saturation ellsaturation", "write saturate(points)"},
	{"ellanalyticrank", "write analytic_rank(E)"},
	{"ellrootno", "write root_number(E)"},
	{"ellheegner", "write heegner_point(E)"},
	{"Sha", "sha(E, p) says what descent proves about Sha, and analytic_sha(E) is its conjectural order"},
	{"SelmerGroup", "write selmer(phi) or selmer(E, n)"},
	{"TwoSelmerGroup selmer_rank", "write selmer(E, 2)"},
	{"ThreeSelmerGroup three_selmer_rank", "write selmer(E, 3)"},
	{"TwoDescent ell2cover", "write [covering(c) for c in selmer(E, 2).basis]"},
	{"FourDescent", "write four_descent(E)"},
	{"ThreeDescent", "write three_descent(E)"},
	{"thueinit Solutions", "write thue(F, n)"},
	{"qfsolve HasRationalPoint", "write conic(form), or find_points(C) for a genus one model"},
	{"CasselsTatePairing", "write cassels_tate(S)"},
	{"GenusOneModel", "write quartic(g), cubic(form) or quadrics(Q1, Q2)"},
	{"ellfromeqn", "write jacobian(C) for a cubic or quartic C"},
	{"IsLocallySolvable", "write is_locally_soluble(C, p)"},
	{"Points RationalPoints PointSearch point_search ellratpoints hyperellratpoints", "write rank(E).points, or find_points(C, bound) for a cubic or quartic"},
}

func foldName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

var foreignAdvice = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	for _, row := range foreignNames {
		for name := range strings.FieldsSeq(row.names) {
			table[foldName(name)] = "; " + row.advice
		}
	}
	return table
})

// ForeignHint returns "; " and desc's spelling for a name from another system, or "" for any other name.
func ForeignHint(name string) string { return foreignAdvice()[foldName(name)] }
