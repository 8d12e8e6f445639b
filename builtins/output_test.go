package builtins

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func checkScripts(t *testing.T, prelude string, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		if got := evaluate(t.Context(), Predeclared(), prelude+"\n"+c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%s\ngot:  %s\nwant: %s", c[0], got, c[1])
		}
	}
}

const outputPrelude = `K = field(x^2 + x + 1, "w"); w = K.gen; L = extension(K, x^3 - w - 3, "theta"); theta = L.gen
E = curve([0, 0, 1, -1, 0]); P = point(E, 0, 0)`

func TestLatex(t *testing.T) {
	checkScripts(t, outputPrelude, [][2]string{
		{`print(latex([-3/4, 2*P - 2*P, 5*P]))`, `\left[-\frac{3}{4}, \mathcal{O}, \left(\frac{1}{4}, -\frac{5}{8}\right)\right]`},
		{`print(latex((w + 1)*theta^2))`, `\left(w + 1\right) \theta^{2}`},
		{`print(latex(product(vars("a12", "rank_x_y", "λ"))))`, `a_{12} \mathit{rank}_{x\_y} \lambda`},
		{`print(latex(matrix([[1, 1/2], [0, -1]])))`, `\begin{pmatrix} 1 & \frac{1}{2} \\ 0 & -1 \end{pmatrix}`},
		{`print(latex(factor(-12/5)))`, `-2^{2} \cdot 3 \cdot 5^{-1}`},
		{`print(latex(real("1.5e-30", 2)))`, `1.5 \times 10^{-30}`},
		{`print(latex("5% & a_1"))`, `\text{5\% \& a\_1}`},
		{`print(latex(K))`, `\mathbb{Q}[w]/\left(w^{2} + w + 1\right)`},
		{`print(latex(selmer(E, 2)))`, `\right\rangle \subset K^\times/(K^\times)^{2}, \quad K = \mathbb{Q}[t]/`},
		{`M = []; append(M, M); latex(M)`, "contains itself"},
		{`latex([{a: 1}])`, "a record has no form"},
	})
}

// Each value is read by gp, which must then confirm something about it.
func TestGPReadsWhatWeWrite(t *testing.T) {
	var input strings.Builder
	cases := [][2]string{
		{"E", "V.disc == 37"},
		{"[E, 5*P, E.zero]", "ellmul(V[1], [0, 0], 5) == V[2] && V[3] == [0]"},
		{"curve([0, 0, 0, w, 0])", "V.disc == -64"},
		{"cubic(3*x^3 + 4*y^3 + 5*z^3)", "ellinit(ellfromeqn(subst(V, z, 1))).j == 0"},
		{"quartic(2*x^4 - 34)", "V == 2*x^4 - 34"},
		{"K", "nfinit(V).disc == -3"},
		{"L", "poldegree(rnfequation(w.mod, V)) == 6"},
		{"theta/2", "norm(norm(V)) == 7/64"},
		{"(z - theta)*(x + w)", "subst(V, z, theta_) == 0 && poldegree(V, z) == 1 && subst(V, x, -w) == 0"},
		{`u = field(x^2 + 1, "I").gen; u*x + y`, "polcoef(V, 1, x)^2 == -1"},
		{`u = field(x^2 - 2, "x").gen; u*x + y`, "polcoef(V, 1, x)^2 == 2"},
		{"[matrix([[1, 2]]), matrix([[1], [2]]), matrix([[3]])]", "apply(matsize, V) == [[1, 2], [2, 1], [1, 1]]"},
		{"matrix([[w, 1/2], [2, w^2]])", "matdet(V) == 0"},
		{"matrix([[1, 2], [2, 1]], 3)", "matrank(V) == 1"},
		{"[pi(60), real(-1/10^40), complex(1, -2)]", "abs(sin(V[1])) < 1e-58 && abs(V[2] * 10^40 + 1) < 1e-15 && V[3] == 1 - 2*I"},
		{"class_group(field(x^2 + 974))", "V == quadclassunit(-4*974).cyc"},
		{"mordell_weil(curve([-25, 0]))", "ellorder(V[1], V[2][1]) == 0 && [ellorder(V[1], P) | P <- V[3]] == [2, 2]"},
		{"selmer(E, 2)", "#V == 1 && issquare(norm(V[1]))"},
		{"selmer(curve([0, 17]), 3)", "#V == 2 && #V[1] > 1"},
	}
	for _, c := range cases {
		setup, value, ok := strings.Cut(c[0], "; ")
		if !ok {
			setup, value = "", setup
		}
		input.WriteString(evaluate(t.Context(), Predeclared(), outputPrelude+"\n"+setup+"\nprint(to_gp("+value+`, "V"))`) + "\nprint(" + c[1] + ")\n")
	}
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f")
	gp.Stdin = strings.NewReader(input.String())
	if out, err := gp.CombinedOutput(); err != nil || string(out) != strings.Repeat("1\n", len(cases)) {
		t.Errorf("gp (%v) read\n%s\nand printed\n%s", err, &input, out)
	}
}

func TestSageAndMagma(t *testing.T) {
	checkScripts(t, outputPrelude, [][2]string{
		{"print(to_sage([P, E.zero]))", "E = EllipticCurve(QQ, [0, 0, 1, -1, 0]);\n[E(0, 0), E(0)]"},
		{"print(to_magma([P, 1]))", "E := EllipticCurve([Rationals() | 0, 0, 1, -1, 0]);\n[* E![0, 0], 1 *]"},
		{"print(to_sage(w*x + y))", "K.<w> = QQ.extension(QQ['x']([1, 1, 1]));\nR.<x, y> = PolynomialRing(K, 2);\nw*x + y"},
		{"print(to_magma(theta))", "K_<theta_> := NumberField(Polynomial([K | -w - 3, 0, 0, 1]));\ntheta_"},
		{"print(to_magma(matrix([[1, 2]], 3)))", "Matrix(GF(3), 1, 2, [GF(3) | 1, 2])"},
		{"print(to_sage(matrix([[1, 2]])))", "matrix(QQ, 1, 2, [1, 2])"},
		{"print(to_sage(quartic(2*x^4 - 34)))", "HyperellipticCurve(QQ['x']([-34, 0, 0, 0, 2]))"},
		{"print(to_magma([real(1/3, 3), class_group(field(x^2 + 23))]))", "// A class group, by the orders of its cyclic factors.\n[* RealField(3)!0.333, AbelianGroup([Integers() | 3]) *]"},
		{"print(to_sage(class_group(field(x^2 + 10^10 + 19))))", "(assuming GRH).\nAbelianGroup("},
		{`to_sage(["a"])`, "a string cannot be written for Sage"},
		{`to_gp(1, "a b")`, "is not a name"},
	})
}

func TestFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	const partial = `{"format":"desc-sweep","version":1,"parameters":{"family":"z3","s":[1,9],"t":[1,9],"min_rank":1,"width":64,"shard":[1,1]}}
{"s":1,"t":2,"ainvs":[0,0,1,-1,"100000000000000000000"],"upper":3,"steps":[],"assumes":[]}
{"s":2,"t":2,"undecided":"slow"}
{"checkpoint":{"chunks":1,"counts":{"survivors":1,"undecided":1},"done":false}}
`
	if err := os.WriteFile("sweep", []byte(partial), 0o600); err != nil {
		t.Fatal(err)
	}
	checkScripts(t, "", [][2]string{
		{`read_sweep("sweep")`, "unfinished"},
		{`[a, b] = read_sweep("sweep", partial: true); [a.ainvs[5] == 10^20, a.upper, a.undecided, b.upper, b.undecided]`, `[true, 3, nil, nil, "slow"]`},
		{`plot("a.svg", "sweep"); [word in read_text("a.svg") for word in ["rank ≤ 3 (1)", "undecided (1)", "unfinished"]]`, "[true, true, true]"},
		{`plot("sweep", "sweep")`, "must end in .svg"},
		{`write_text("a", ""); read_lines("a")`, "[]"},
		{`write_text("a", "[0, 1]\n[0, 0]\n"); read_curves("a")`, "a:2: "},
		{`write_text("none/a", "")`, "cannot write none/a: no such file"},
		{`write_text(".", "")`, "is a directory"},
		{`pmap(n -> append_text("a", "1"), 1..2)`, "cannot write files"},
		{`parse_json("[123456789012345678901234567890, true, \{\"1\": \{\}\}]")`, `[123456789012345678901234567890, true, {"1": {}}]`},
		{`type(parse_json("5.6E+38"))`, "real number"},
		{`parse_json("[1,\n]")`, "line 2 of the JSON"},
		{`parse_json("")`, "line 1 of the JSON"},
		{`parse_json("1 2")`, "line 1 of the JSON"},
		{`parse_json("[" * 10^6)`, "depth"},
		{`parse_json("\{\"a\": 1, \"a\": 2\}")`, "twice"},
	})
}
