package sweep

import "desc/internal/algebra/wordsieve"

var (
	form = wordsieve.NewForm

	formS, formT, sMinusT, sPlusT = form(1, 0), form(0, 1), form(1, -1), form(1, 1)

	swap     = change{0, 1, 1, 0}
	ofOrder3 = []change{{0, 1, -1, 1}, {-1, 1, -1, 0}} // s/t -> 1/(1 - s/t), and its square
)

func forms(list ...wordsieve.Form) []wordsieve.Form { return list }

func times(constant int, exponents ...int) product { return product{constant, exponents} }

// tate returns the coefficients of y^2 + a1 xy + a3 y = x^3 + a2 x^2.
func tate(a1, a2, a3 wordsieve.Form) [5]wordsieve.Form { return [5]wordsieve.Form{a1, a2, a3} }

// withTwoTorsion returns the coefficients of y^2 = x(x^2 + ax + b).
func withTwoTorsion(a, b wordsieve.Form) [5]wordsieve.Form { return [5]wordsieve.Form{1: a, 3: b} }

// shapes holds the families of the standard module, where their equations are written out.
//
// The first of the 2-isogenies starts from the family's curve. Where b = r^2, the isogenous curve has three
// points of order 2, and the two new ones give the isogenies with a ± 6r and ±4r(a ± 2r) for a and b.
var shapes = map[string]*shape{
	"z1": {
		ainvs:   [5]wordsieve.Form{3: formS, 4: formT},
		factors: forms(form(4, 27).In(3, 2)),
	},
	"z2": {
		ainvs:   withTwoTorsion(formS, formT),
		factors: forms(formT, form(1, -4).In(2, 1)),
		twos:    []twoIsogeny{{formS, times(1, 1, 0), times(1, 0, 1)}},
	},
	"z3": {
		ainvs:   tate(formT, form(), form(0, 0, 1, 0)),
		factors: forms(formS, formT, form(-27, 1)),
		byRatio: true,
		three:   &threeTorsion{a1: formT, a3: times(1, 1, 2, 0), cube: times(1, 0, 2, 1)},
	},
	"z4": {
		ainvs:   tate(formT, form(0, -1, 0), form(0, 0, -1, 0)),
		factors: forms(formS, formT, form(16, 1)),
		byRatio: true,
		twos: []twoIsogeny{
			{form(0, 8, 1), times(16, 2, 2, 0), times(1, 0, 3, 1)},
			{form(0, 32, 1), times(16, 1, 2, 1), times(1, 0, 4, 0)},
			{form(0, -16, 1), times(-16, 1, 3, 0), times(1, 0, 2, 2)},
		},
	},
	"z5": {
		ainvs:   tate(form(-1, 1), form(0, -1, 0), form(0, 0, -1, 0)),
		factors: forms(formS, formT, form(1, -11, -1)),
		byRatio: true, symmetries: []change{{0, -1, 1, 0}},
		higher: &higherTorsion{p: 5, onTate: times(1, 1, -1, 0), onOthers: times(1, 0, 0, 1), trivialAtP: form(1, -18), modulus: 25},
	},
	"z6": {
		ainvs:   tate(form(-1, 1), form(-1, -1, 0), form(0, -1, -1, 0)),
		factors: forms(formS, formT, sPlusT, form(9, 1)),
		byRatio: true,
		twos:    []twoIsogeny{{form(-3, 6, 1), times(-16, 3, 1, 0, 0), times(1, 0, 0, 3, 1)}},
		three:   &threeTorsion{a1: form(3, 1), a3: times(1, 2, 0, 1, 0), cube: times(1, 0, 2, 0, 1)},
	},
	"z7": {
		ainvs:   tate(form(-1, 1, 1), form(0, -1, 1, 0, 0), form(0, 0, 0, -1, 1, 0, 0)),
		factors: forms(formS, formT, sMinusT, form(1, -8, 5, 1)),
		byRatio: true, symmetries: ofOrder3,
		higher: &higherTorsion{p: 7, onTate: times(1, 1, 1, 1, 0), onOthers: times(1, 0, 0, 0, 1), trivialAtP: form(1, -5), modulus: 7},
	},
	"z8": {
		ainvs:   tate(form(-2, 4, -1), form(-2, 3, -1, 0, 0), form(0, -2, 3, -1, 0, 0, 0)),
		factors: forms(formS, formT, sMinusT, form(2, -1), form(8, -8, 1)),
		byRatio: true, symmetries: []change{{-1, 1, 0, 1}},
		twos: []twoIsogeny{
			{form(8, -16, 16, -8, 1), times(16, 4, 0, 4, 0, 0), times(1, 0, 2, 0, 4, 1)},
			{form(32, -64, 40, -8, 1), times(16, 2, 0, 2, 4, 0), times(1, 0, 4, 0, 0, 2)},
			{form(128, -256, 160, -32, 1), times(16, 1, 0, 1, 2, 2), times(1, 0, 8, 0, 0, 0)},
			{form(-64, 128, -80, 16, 1), times(-16, 1, 4, 1, 2, 0), times(1, 0, 0, 0, 0, 4)},
			{form(-16, 32, -8, -8, 1), times(-16, 2, 2, 2, 0, 1), times(1, 0, 0, 0, 8, 0)},
		},
	},
	"z9": {
		ainvs:   tate(form(-1, 1, 0, 1), form(0, -1, 2, -2, 1, 0, 0), form(0, 0, 0, 0, -1, 2, -2, 1, 0, 0)),
		factors: forms(formS, formT, sMinusT, form(1, -1, 1), form(1, -6, 3, 1)),
		byRatio: true, symmetries: ofOrder3,
		three: &threeTorsion{a1: form(1, -3, 0, 1), a3: times(1, 3, 3, 3, 0, 0), cube: times(1, 0, 0, 0, 3, 1)},
		nine:  true,
	},
	"z10": {
		ainvs:   tate(form(2, -2, -2, 1), form(0, -2, 3, -1, 0, 0, 0), form(0, 0, -2, 9, -12, 6, -1, 0, 0, 0)),
		factors: forms(formS, formT, sMinusT, form(2, -1), form(1, -3, 1), form(4, -2, -1)),
		byRatio: true, symmetries: []change{{1, -1, 2, -1}},
		twos: []twoIsogeny{{form(-8, 32, -40, 20, 0, -4, 1), times(16, 5, 0, 5, 0, 1, 0), times(1, 0, 5, 0, 5, 0, 1)}},
		// This is the curve z5(-t(s - t)^2, s^2(2s - t)).
		higher: &higherTorsion{p: 5, onTate: times(1, -2, 1, 2, -1, 0, 0), onOthers: times(1, 0, 0, 0, 0, 2, 1), trivialAtP: form(-36, 17, 2, -1), modulus: 25},
	},
	"z12": {
		ainvs:   tate(form(1, 2, 2, 2, -1), form(0, 0, -1, -2, -3, -3, -2, -1, 0), form(0, 0, 0, 0, 0, -1, -1, -1, 0, 1, 1, 1, 0)),
		factors: forms(formS, formT, sPlusT, form(1, 0, 1), sMinusT, form(1, 1, 1), form(1, 4, 1)),
		byRatio: true, symmetries: []change{swap},
		twos: []twoIsogeny{
			{form(1, 4, 4, 4, -2, 4, 4, 4, 1), times(16, 6, 6, 0, 0, 0, 2, 0), times(1, 0, 0, 6, 3, 2, 0, 1)},
			{form(1, 4, 4, 28, 22, 28, 4, 4, 1), times(16, 3, 3, 0, 3, 0, 1, 1), times(1, 0, 0, 12, 0, 4, 0, 0)},
			{form(1, 4, 4, -20, -26, -20, 4, 4, 1), times(-16, 3, 3, 6, 0, 2, 1, 0), times(1, 0, 0, 0, 6, 0, 0, 2)},
		},
		three: &threeTorsion{a1: form(1, 2, 0, 2, 1), a3: times(1, 4, 4, 2, 1, 0, 0, 0), cube: times(1, 0, 0, 0, 0, 2, 4, 1)},
	},
	"z2x2": {
		ainvs:      withTwoTorsion(sPlusT, form(0, 1, 0)),
		factors:    forms(formS, formT, sMinusT),
		symmetries: []change{swap, {-1, 0, -1, 1}, {-1, 1, -1, 0}, {0, -1, 1, -1}, {1, -1, 0, -1}},
		twos: []twoIsogeny{
			{sPlusT, times(1, 1, 1, 0), times(1, 0, 0, 2)},
			{form(1, -2), times(-1, 0, 1, 1), times(1, 2, 0, 0)},
			{form(-2, 1), times(1, 1, 0, 1), times(1, 0, 2, 0)},
		},
	},
	"z2x4": {
		ainvs:   withTwoTorsion(form(1, 0, 1), form(0, 0, 1, 0, 0)),
		factors: forms(formS, formT, sMinusT, sPlusT),
		byRatio: true, symmetries: []change{swap, {-1, 0, 0, 1}, {0, -1, 1, 0}},
		twos: []twoIsogeny{
			{form(1, 0, 1), times(1, 2, 2, 0, 0), times(1, 0, 0, 2, 2)},
			{form(1, 6, 1), times(4, 1, 1, 0, 2), times(1, 0, 0, 4, 0)},
			{form(1, -6, 1), times(-4, 1, 1, 2, 0), times(1, 0, 0, 0, 4)},
			{form(1, 0, -2), times(-1, 0, 2, 1, 1), times(1, 4, 0, 0, 0)},
			{form(-2, 0, 1), times(1, 2, 0, 1, 1), times(1, 0, 4, 0, 0)},
		},
	},
	"z2x6": {
		ainvs:   withTwoTorsion(form(1, 2, 0, 2, 1), form(0, 0, 0, 2, 5, 2, 0, 0, 0)),
		factors: forms(formS, formT, sPlusT, sMinusT, form(1, 2), form(2, 1)),
		byRatio: true, symmetries: []change{swap, {1, 0, -1, -1}, {-1, -1, 1, 0}, {0, 1, -1, -1}, {-1, -1, 0, 1}},
		twos: []twoIsogeny{
			{form(1, 2, 0, 2, 1), times(1, 3, 3, 0, 0, 1, 1), times(1, 0, 0, 6, 2, 0, 0)},
			{form(1, 2, 0, -4, -2), times(-1, 0, 3, 3, 1, 0, 1), times(1, 6, 0, 0, 0, 2, 0)},
			{form(-2, -4, 0, 2, 1), times(1, 3, 0, 3, 1, 1, 0), times(1, 0, 6, 0, 0, 0, 2)},
		},
		three: &threeTorsion{a1: form(2, 2, 2), a3: times(2, 2, 2, 2, 0, 0, 0), cube: times(2, 0, 0, 0, 2, 2, 2)},
	},
	"z2x8": {
		ainvs:   withTwoTorsion(form(1, 0, -4, 0, 22, 0, -4, 0, 1), form(0, 0, 0, 0, 16, 0, -64, 0, 96, 0, -64, 0, 16, 0, 0, 0, 0)),
		factors: forms(formS, formT, sMinusT, sPlusT, form(1, 0, 1), form(1, -2, -1), form(1, 2, -1)),
		byRatio: true, symmetries: []change{swap, {-1, 0, 0, 1}, {0, -1, 1, 0}, {1, 1, 1, -1}, {1, -1, 1, 1}, {-1, -1, 1, -1}, {-1, 1, 1, 1}},
		twos: []twoIsogeny{
			{form(1, 0, -4, 0, 22, 0, -4, 0, 1), times(16, 4, 4, 4, 4, 0, 0, 0), times(1, 0, 0, 0, 0, 4, 2, 2)},
			{form(1, 0, 20, 0, -26, 0, 20, 0, 1), times(16, 2, 2, 2, 2, 4, 0, 0), times(1, 0, 0, 0, 0, 0, 4, 4)},
			{form(1, 24, 20, 24, -26, -24, 20, -24, 1), times(16, 1, 1, 1, 1, 2, 0, 4), times(1, 0, 0, 0, 0, 0, 8, 0)},
			{form(1, -24, 20, -24, -26, 24, 20, 24, 1), times(-16, 1, 1, 1, 1, 2, 4, 0), times(1, 0, 0, 0, 0, 0, 0, 8)},
			{form(1, 0, -28, 0, 70, 0, -28, 0, 1), times(-16, 2, 2, 2, 2, 0, 2, 2), times(1, 0, 0, 0, 0, 8, 0, 0)},
			{form(1, 0, -4, 0, -26, 0, -4, 0, 1), times(-16, 4, 4, 0, 0, 2, 1, 1), times(1, 0, 0, 8, 8, 0, 0, 0)},
			{form(-2, 0, 8, 0, 4, 0, 8, 0, -2), times(1, 0, 0, 4, 4, 2, 1, 1), times(256, 8, 8, 0, 0, 0, 0, 0)},
		},
	},
}
