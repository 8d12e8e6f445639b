package main

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"desc/internal/algebra/nf"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/rank"
)

const predictionsName = "Predicted against measured time"

// These curves lead rank through its costly methods: large isogeny fields, Sha, and descents over number fields.
var predictionCurves = []string{
	"[0,-908800736629952526116772283648363]", "[0,10^14+31]", "[0,10^19+51]", "[0,10^24+7]",
	"[1,0,1,-43980,3541258]", "[0,0,0,-8747,-314874]", "[0,361,0,-304,64]", "[0,0,1,-406957,-99924251]",
	"[1,1,1,-14346720,-20921901465]", "[877,0]", "[-157^2,0]", "[0,7823]", "[0,-1,1,-10,-20]",
	"[1,0,0,-44387306158736677028715737942358051994683995," +
		"2114995693353033198806002357956533114321352167757953849259495251025]",
}

var predictionFields = [][2]string{
	{"a^2-a+5", "0,0,a+1,15*a+29,50*a-181"},
	{"a^2-a-232", "2-a,18+3*a,209+9*a,2581+175*a,852-55*a"},
	{"a^2-a+6", "1,0,0,30*a+7,1100*a+100000"},
	{"a^2-10", "0,-a-1,0,2*a-4,4*a-13"},
	{"a^3-a^2+1", "0,-a^2-a+1,a^2+1,23*a^2-56*a+3,20*a^2-169*a+96"},
	{"a^3-a-1", "0,0,0,17,0"},
	{"a^4-4*a^2+2", "1,0,a,a^2,30"},
	{"a^5-a-1", "0,a,1,a^2,3"},
}

func processorSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a wrong argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// particulars are the parts of the description of a task that vary within one kind.
var particulars = regexp.MustCompile(`( -> E\d*| (on|of) E\d*| (up )?to .*|\bE\d*)`)

// measurePredictions prints, for each kind of task in rank, the ratios of measured to predicted time. It leaves out
// the tasks that are quick on both counts. A search that finds its point ends early, so its least ratio means little.
func measurePredictions() error {
	const quick = 0.03
	var curves []*ec.Curve
	for _, text := range slices.Concat(predictionCurves, strings.Fields(recordCurves)) {
		curves = append(curves, fixture.Must(ec.FromText(context.Background(), fixture.Must(curvetext.Read(text)))))
	}
	for _, row := range predictionFields {
		curves = append(curves, fixture.CurveOver(fixture.FieldOfA(row[0]), row[1]))
	}
	ratios := map[string][]float64{}
	for _, e := range curves {
		watch := func(_, what string, predicted float64) func() {
			kind, start := particulars.ReplaceAllString(what, ""), processorSeconds()
			if e.Field() != nf.Q {
				kind += ", over K"
			}
			return func() {
				if spent := processorSeconds() - start; predicted > 0 && max(spent, predicted) > quick {
					ratios[kind] = append(ratios[kind], spent/predicted)
				}
			}
		}
		if _, err := rank.Of(context.Background(), e, rank.Options{Watch: watch}); err != nil {
			return err
		}
	}
	fmt.Printf("\n%s\n\n| Task | Runs | Least ratio | Median | Greatest |\n|---|---|---|---|---|\n", predictionsName)
	for _, kind := range slices.Sorted(maps.Keys(ratios)) {
		r := slices.Sorted(slices.Values(ratios[kind]))
		fmt.Printf("| %s | %d | %.2g | %.2g | %.2g |\n", kind, len(r), r[0], r[len(r)/2], r[len(r)-1])
	}
	return nil
}
