// Package builtins holds the functions, constants and types that every script starts with.
// Each subject has a folder under internal, in which a builtin is declared once; the checks on its
// arguments, its help and its entry in the reference all come from that declaration.
package builtins

import (
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/core"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/darmon"
	"desc/builtins/internal/descents"
	"desc/builtins/internal/files"
	"desc/builtins/internal/finite"
	"desc/builtins/internal/lattices"
	"desc/builtins/internal/models"
	"desc/builtins/internal/numbers"
	"desc/builtins/internal/output"
	"desc/builtins/internal/ranks"
	"desc/builtins/internal/reals"
	"desc/builtins/internal/show"
	"desc/builtins/internal/store"
	"desc/builtins/internal/surfaces"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/runtime"
)

// subjects is in the order of the reference page, and in which forms of one name are tried.
var subjects = []bind.Subject{
	core.Basics(),
	core.Integers(),
	core.Lists(),
	core.Aggregates(),
	core.Texts(),
	core.Tables(),
	files.ReadingAndWriting(),
	store.LongRuns(),
	output.Formats(),
	output.Statistics(),
	algebra.PrimeNumbers(),
	algebra.Polynomials(),
	algebra.NumberFields(),
	numbers.IntegersOfFields(),
	numbers.Places(),
	algebra.Matrices(),
	lattices.IntegerMatrices(),
	numbers.NormEquations(),
	curves.EllipticCurves(),
	curves.Twists(),
	descents.IsogenyDescent(),
	descents.CasselsTate(),
	descents.TwoDescent(),
	models.GenusOneModels(),
	models.Quartics(),
	numbers.GroupCohomology(),
	descents.ThreeDescent(),
	models.PlaneCubics(),
	models.Conics(),
	numbers.CentralSimpleAlgebras(),
	descents.ThreeCoverings(),
	models.PairsOfQuadrics(),
	models.FromText(),
	descents.FourDescent(),
	descents.LocalSymbols(),
	models.CompositeCoverings(),
	ranks.RankBounds(),
	ranks.Certificates(),
	ranks.MordellWeil(),
	ranks.PointSearch(),
	ranks.IntegralPoints(),
	ranks.LSeries(),
	ranks.SumsOverPrimes(),
	curves.OverFields(),
	descents.OverFields(),
	finite.FiniteFields(),
	surfaces.FunctionFields(),
	surfaces.Curves(),
	surfaces.Models(),
	reals.RealNumbers(),
	reals.Approximations(),
	reals.Matrices(),
	descents.FullTorsion(),
	numbers.QuadraticForms(),
	darmon.DarmonConjecture(),
}

// Predeclared returns a new table of every builtin and constant, for runtime.Config.
func Predeclared() map[string]runtime.Value { return bind.Values(subjects) }

func init() {
	for _, s := range subjects {
		bind.Register(s.Conversions)
	}
}

// CurveOf returns the curve that a value holds, or nil. It serves the desc command, and is not for other programs.
func CurveOf(v runtime.Value) *ec.Curve {
	curve, _ := v.(curves.CurveValue)
	return curve.E
}

// RankRecord adds to a record the fields that stand for a result in JSON.
func RankRecord(record *runtime.Record, r *rank.Result) *runtime.Record {
	return ranks.RankRecord(record, r)
}

// LaTeX returns a value as text for math mode, as the builtin latex does.
func LaTeX(ctx context.Context, v runtime.Value) (string, error) { return show.LaTeX(ctx, v) }
