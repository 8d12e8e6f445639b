package rank

import (
	"context"
	"math"
	"slices"

	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
)

// This file is the whole strategy: which methods there are, when each is of use, in which order their tasks run,
// and how long each may take. The other files say how a method works and what it is predicted to cost.

// The names of the methods, as Step.Method gives them. Sweep files store them.
const (
	methodModel            = "minimal model"
	methodGiven            = "given points"
	methodFactoring        = "factoring"
	methodTwo              = "2-descent"
	methodFourPairing      = "4-Selmer pairing"
	methodIsogeny          = "isogeny descent"
	methodIsogenyPairing   = "isogeny pairing"
	methodThree            = "3-descent"
	methodThreePairing     = "3-Selmer pairing"
	methodSeries           = "L-series"
	methodTwist            = "twist"
	methodSubfield         = "subfield"
	methodSearch           = "search"
	methodDivisors         = "divisors"
	methodComponents       = "components"
	methodKnownCoverings   = "known coverings"
	methodTwoCoverings     = "2-coverings"
	methodIsogenyCoverings = "isogeny coverings"
	methodThreeCoverings   = "3-coverings"
	methodHigher           = "higher descent"
	methodHeegner          = "Heegner point"
)

// The names of the facts that steps record.
const (
	factDegree     = "degree"
	factSelmer     = "selmer"
	factSelmerDual = "selmer_dual"
	factPairing    = "pairing"
	factKernel     = "kernel"
	factCurveBound = "curve_bound"
	factTwistBound = "twist_bound"
	factSign       = "sign"
	factHeight     = "height"
	factDepth      = "depth"
)

// A route offers the first tasks of a method, once the primes of the discriminant are known. Those may offer more
// as they learn about the curve.
type route func(context.Context, *job) error

func (j *job) routes() []route {
	if !j.overQ() {
		return []route{fieldTwoDescent, isogenyDescent, fromSubfields}
	}
	return []route{twoDescent, isogenyDescent, threeDescent, kolyvagin, components, higherDescents, heegner}
}

// A turn is how long a task waits for others, in seconds that are added to its predicted cost. On a small curve all
// costs are tiny, and the turns alone give the order. A turn counts against no allowance.
type turn float64

// The turns over Q, in order.
const (
	firstSearchTurn     turn = 0.001
	scoreTurn           turn = 0.0015
	largeFactoringTurn  turn = 0.002 // a discriminant of more than quickDigits waits for the first search
	glanceTurn          turn = 0.003 // a small box on the quartics of the 2-isogenies
	deeperSearchTurn    turn = 0.01  // a plain search past the first height
	twoTurn             turn = 0.01  // a 2-descent settles more often than any other
	isogenyTurn         turn = 0.02
	classSearchTurn     turn = 0.03
	isogenousTwoTurn    turn = 0.05
	heegnerTurn         turn = 0.05
	higherTurn          turn = 0.06 // the first searches find most generators
	higherThreeTurn     turn = 0.09
	threeTurn           turn = 0.15
	seriesTurn          turn = 0.2  // the quick descents also tell of Sha, and most have a certificate
	divisorsTurn        turn = 0.15 // unless the curve looks like a record
	highRankHigherTurn  turn = 1.5  // many known points make the higher descents slow to prepare, and the hunts strong
	recordFactoringTurn turn = 0.2  // the searches on such a curve need no factors
)

// The turns that differ over a number field, where even finding the isogenies takes a while.
const (
	fieldIsogenyTurn      turn = 0.02 // for each unit of the degree
	fieldIsogenousTwoTurn turn = 0.08
	fieldSearchTurn       turn = 0.1 // a covering shows the same points sooner
	subfieldTurn          turn = 0.15
	fieldOddClassTurn     turn = 0.25
)

// A discriminant of up to this many digits is factored at once.
const quickDigits = 40

// Below these predicted seconds a step is not worth a task of its own.
const (
	instantCost    = 0.001 // the dimension of the 2-Selmer group, which then comes before the first search
	instantPairing = 0.05  // the pairing on it
)

// Where only a repeated factor could help, factoring waits so many times its cost.
const rareFactorPatience = 10

// The seconds in the first round of a hunt.
const (
	knownRound      = 0.012 // has time for a few coverings
	divisorsRound   = 0.012 // finds a point on most curves up to rank 27
	componentsRound = 0.012 // a good part of it makes the tables
	isogenyRound    = 0.02
	firstCoverings  = 4 // the first round on the 2-Selmer classes has time for about so many
)

// The predicted seconds that effort 0 allows one task. Each unit of effort multiplies them by effortRatio.
const (
	descentAllowance = 30
	secondAllowance  = 2   // after a descent and its pairing, a wide gap is likelier to be missing points than Sha
	quickAllowance   = 0.7 // a user who forbids a search wants a quick bound, and a pairing seldom leaves any Sha
	searchAllowance  = 0.3 // there may be no point to find
	hopefulAllowance = 4   // when more points are expected
	recordAllowance  = 60  // the last points of a curve of rank 30 come ten or twenty seconds apart
	effortRatio      = 5
)

// MaxEffort is the largest effort.
const MaxEffort = 12

// aim says what a task is for, and so when it is of use and how long it may take.
type aim int

const (
	bounding     aim = iota // to lower the upper bound
	search                  // to find points
	construction            // to make a point that is sure to come
	either                  // to prepare for both
)

// helps reports whether a task could narrow the interval. The bounds of all descents have one parity
// (Dokchitser and Dokchitser), so none is tried on a gap of 1. That saves time and enters no bound.
func (j *job) helps(t task) bool {
	lowersBound := t.aim == bounding || t.aim == either
	findsPoints := t.aim != bounding
	boundWanted := j.gap() >= 2 && (j.upper == Unknown || j.upper >= max(j.opts.Enough, j.floor+2))
	pointsWanted := j.gap() >= 1 && (!j.opts.NoSearch || t.seeksPoints() && j.maySpareDescent())
	if t.seeksPoints() && len(j.points) == j.ceiling {
		return false
	}
	wanted := lowersBound && boundWanted || findsPoints && pointsWanted || j.seriesRemovesGRH(t) || j.helpsSha(t)
	return wanted && (t.useful == nil || t.useful())
}

// seriesRemovesGRH reports whether t is the L-series, and is worth its time only to free a bound of its hypothesis.
// Unless the user asks for that, it may take as long as all the other tasks did, and no longer than a search.
func (j *job) seriesRemovesGRH(t task) bool {
	if t.method != methodSeries || j.assumes.Proved() || j.upper > 1 {
		return false
	}
	return j.opts.Certify || effortFor(t.cost, min(j.spent+instantCost, searchAllowance)) <= j.opts.Effort
}

// seriesMayDecide reports whether the L-series is about to tell if there is any point left to find.
func (j *job) seriesMayDecide() bool {
	return 0 < j.seriesSeconds && j.seriesSeconds <= secondAllowance && j.gap() >= 2 && len(j.points) < 2
}

// awaitsIsogenies reports whether a 2-descent that would assume GRH should wait for the isogenies, whose bound may be as
// good with no hypothesis. That is worth as long as a class group of the cubic field would take.
func (j *job) awaitsIsogenies(k *cubicdescent.Field) bool {
	if j.mayCertify(k.Digits(), k.CertifySeconds()) {
		return false
	}
	limit := float64(twoTurn) + 4*selmer.ClassGroupSeconds(3, k.Digits())
	return slices.ContainsFunc(j.pending, func(t task) bool {
		byIsogeny := t.method == methodIsogeny || t.method == methodIsogenyPairing || t.method == methodThreePairing
		return byIsogeny && !t.seeksPoints() && j.place(t) < limit && j.helps(t) && j.isAllowed(t)
	})
}

// maySpareDescent reports whether a further descent is waiting. Points would show that it cannot help, so they are
// sought even for a user who wants the upper bound alone, for as long as that is the cheaper way.
func (j *job) maySpareDescent() bool {
	wide := j.upper != Unknown || j.ceiling-len(j.points) >= 2 && j.ceiling >= j.opts.Enough
	return j.overQ() && wide && slices.ContainsFunc(j.pending, func(t task) bool {
		return !t.seeksPoints() && j.helps(t) && j.isAllowed(t)
	})
}

// highRank is a rank that hardly any curve has by chance. A curve that has it was chosen for its points.
const highRank = 4

// expectsPoints reports whether more points are likely. Across an odd gap there is one, if Sha is finite. A
// gap that the pairing has left is seldom all Sha, and a curve of high rank often has more.
func (j *job) expectsPoints() bool {
	return j.gap()%2 == 1 || j.paired() || len(j.points) >= highRank
}

// recordScore is a Mestre-Nagao sum, over the primes below 1000, that no curve has by chance. On random curves it
// is about 1, with a deviation of 1. On the records without torsion, of rank 10 to 32, it is 8 to 14.
const recordScore = 6.0

// expectsRecord reports whether a hunt is worth a long wait. It is if the upper bound is far above the points. It also
// is if the rank or the score is very high, for as long as points of any kind are scarce. The last generators of a
// record curve are no taller than the others, so while one is missing, a good share of all the points found are new.
func (j *job) expectsRecord() bool {
	const recordRank, wideGap = 20, 8
	const manyPoints, manyEchoes = 12, 40 // with fewer points, their own small combinations are the easiest to find
	if j.upper != Unknown && j.gap() >= wideGap && (j.scoresHigh || j.paired()) {
		return true
	}
	isScarce := len(j.points) < manyPoints || j.echoes < manyEchoes
	return isScarce && (len(j.points) >= recordRank || j.scoresHigh && j.upper == Unknown)
}

// divisorsAreLongShot holds once a few points are known, since their coverings give the others sooner.
func (j *job) divisorsAreLongShot() bool { return !j.scoresHigh || len(j.points) >= highRank }

// divisorsMayHelp yields to the coverings of Selmer classes, and to the search by components, which is about ten times
// as fast on a curve with torsion.
func (j *job) divisorsMayHelp() bool {
	return j.looksRecord || len(j.twoCoverings.groups) == 0 && !j.hasComponents
}

// place returns the key by which the tasks are ordered. Until the pairing has settled the upper bound, a hunt
// may be looking for what is not there, so it waits for descents that cost somewhat more than it does.
// A record curve surely has points, so the first few are worth as much time as a descent. After those the hunts succeed
// quickly or not at all, and must not add much to a long descent.
func (j *job) place(t task) float64 {
	const patience = 4
	due := float64(t.turn) + t.cost
	switch {
	case t.opens && !j.seriesMayDecide():
		return max(min(due, 2*float64(higherTurn)), due/(patience*patience))
	case j.looksRecord && t.method == methodFactoring && t.slow:
		return max(due, float64(recordFactoringTurn))
	case j.looksRecord && t.hunts && len(j.points) < highRank:
		return due
	case j.looksRecord && t.hunts && j.upper == Unknown && t.isLongShot():
		return patience * patience * patience * due
	case j.looksRecord && t.hunts && j.upper == Unknown, j.isOutrun(t):
		return patience * patience * due
	case t.hunts && !j.paired() || t.isLongShot():
		return patience * due
	}
	return due
}

// allowance returns the predicted seconds that effort 0 allows a task, given the interval so far.
func (j *job) allowance(t task) float64 {
	switch {
	case t.method == methodSeries && j.paired() && !j.opts.Certify:
		return secondAllowance
	case t.hunts && j.expectsRecord() && !t.isLongShot():
		return recordAllowance
	case t.aim == search && j.expectsPoints() && !t.isLongShot():
		return hopefulAllowance
	case t.aim == search:
		return searchAllowance
	case j.opts.NoSearch && t.isLongShot():
		return quickAllowance
	case t.aim != construction && j.shownGap() > 2 && j.paired() && (t.aim == bounding || j.opts.NoSearch):
		return secondAllowance
	}
	return descentAllowance
}

// effortFor returns the least effort that stretches an allowance to a cost, or MaxEffort + 1 if none does.
func effortFor(cost, allowance float64) (effort int) {
	for ; cost > allowance && effort <= MaxEffort; effort++ {
		allowance *= effortRatio
	}
	return effort
}

// proofSeconds predicts libpari's proof of the class group of a field. It visits the primes below Minkowski's bound,
// which is near the square root of the discriminant, at a microsecond for each unit.
func proofSeconds(digits int) float64 { return 1e-6 * math.Pow(10, float64(digits)/2) }

// mayCertify reports whether the effort allows a proof, of so many seconds, of the class group of a field. It only
// removes a hypothesis. So unless the user asks for it, the field must be one that libpari proves in the time of a search.
func (j *job) mayCertify(digits int, seconds float64) bool {
	asked := j.opts.Certify && effortFor(seconds, descentAllowance) <= j.opts.Effort
	return asked || effortFor(proofSeconds(digits), searchAllowance) <= j.opts.Effort
}
