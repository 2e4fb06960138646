//go:build thirdparty

package plans

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/model"
)

var scipJack = flag.String("scipjack", "", "the program of SCIP-Jack, to run beside the Steiner cases")

// BenchmarkThirdPartySteiner links OR-Library's Euclidean Steiner points through sites.
func BenchmarkThirdPartySteiner(b *testing.B) {
	for _, name := range []string{"e100-on-e1000", "e250-on-e1000", "e1000-on-e5000", "e1000-on-e10000"} {
		b.Run(name, func(b *testing.B) {
			scenario := loadScenario(b, "points/"+name+".json")
			for b.Loop() {
				own := timedPlan(b, scenario, relayplan.Auto, *realLimit)
				fmt.Printf("%s: %v\n", name, own)
				if *scipJack == "" {
					continue
				}
				peer := runSCIPJack(b, scenario)
				fmt.Printf("%s: SCIP-Jack %v\n", name, peer)
				if own.bound > peer.value || peer.bound > own.value {
					b.Errorf("the results contradict each other")
				}
				b.ReportMetric(own.took.Seconds()/peer.took.Seconds(), "x-SCIP-Jack")
			}
		})
	}
}

// runSCIPJack solves a scenario of existing relays and sites as a Steiner tree with edges
// of cost one. A tree with n terminals and k relays has n + k - 1 edges.
func runSCIPJack(b *testing.B, s *model.Scenario) outcome {
	b.Helper()
	folder := b.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "case.stp"), steinLib(s), 0o600); err != nil {
		b.Fatal(err)
	}
	script := fmt.Sprintf("set limits time %g read case.stp optimize quit", realLimit.Seconds())
	command := exec.CommandContext(b.Context(), *scipJack, "-c", script)
	command.Dir = folder
	start := time.Now()
	log, err := command.CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %s", err, log)
	}
	relays := func(label string) float64 {
		found := regexp.MustCompile(label + `\s*: (\S+)`).FindSubmatch(log)
		if found == nil && label == "Dual Bound" { // the time ran out before it had one
			return 0
		}
		if found == nil {
			b.Fatalf("no %s in %s", label, log)
		}
		edges, err := strconv.ParseFloat(string(found[1]), 64)
		if err != nil {
			b.Fatal(err)
		}
		return edges - float64(len(s.Relays))
	}
	return outcome{took: time.Since(start), value: relays("Primal Bound"), bound: relays("Dual Bound")}
}

// steinLib writes the disc graph in SteinLib's format, with the terminals first.
func steinLib(s *model.Scenario) []byte {
	points := []model.Point{*s.Base}
	for _, relay := range s.Relays {
		points = append(points, relay.At)
	}
	terminals := len(points)
	for _, site := range s.Sites {
		points = append(points, site.At)
	}
	var edges []string
	for i, from := range points {
		for j, to := range points[:i] {
			if s.InRange(from, to, s.Relay.Range) {
				edges = append(edges, fmt.Sprintf("E %d %d 1\n", j+1, i+1))
			}
		}
	}
	text := fmt.Appendf(nil, "33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph\nNodes %d\nEdges %d\n%sEND\n\n",
		len(points), len(edges), strings.Join(edges, ""))
	text = fmt.Appendf(text, "SECTION Terminals\nTerminals %d\n", terminals)
	for t := range terminals {
		text = fmt.Appendf(text, "T %d\n", t+1)
	}
	return append(text, "END\n\nEOF\n"...)
}
