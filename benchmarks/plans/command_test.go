//go:build thirdparty && linux

package plans

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/testkit"
)

const bigButte = "DATA/terrain/big_butte_sensors.csv --base 43.43,-113.07 --terrain DATA/terrain/big_butte_dem.tif --base-height 10 "

// commands are the arguments of plan. DATA is the folder of third-party files, and MADE that of makeInputs.
var commands = []struct{ name, args string }{
	{"butte-868-sites", bigButte + "--frequency 868MHz --max-loss 118 --sites DATA/terrain/big_butte_sites.csv"},
	{"butte-868", bigButte + "--frequency 868MHz --max-loss 118 --time-limit 10s"},
	{"butte-2440-sites", bigButte + "--frequency 2.44GHz --max-loss 108 --sites DATA/terrain/big_butte_sites.csv --time-limit 10s"},
	{"butte-2440", bigButte + "--frequency 2.44GHz --max-loss 108 --time-limit 10s"},
	{"grenoble-links", "DATA/links/grenoble_m3_sensors.csv --sites DATA/links/grenoble_m3_sites.csv --links DATA/links/grenoble_m3_links.csv --min-pdr 0.9"},
	{"tile", "MADE/tile.csv --base 44.5,-71.5 --terrain MADE/tile.tif --frequency 868MHz --max-loss 140 --time-limit 30s"},
	{"e10000", "DATA/points/e10000-r0.001.json --time-limit 3s"},
	{"uniform100000", "MADE/uniform.csv --sensor-range 50 --time-limit 10s"},
	{"uniform5000", "DATA/points/uniform5000.csv --sensor-range 50 --time-limit 10s"},
	{"rat575", "DATA/points/rat575.tsp --sensor-range 30.1 --time-limit 10s"},
	{"rat783", "DATA/points/rat783.tsp --sensor-range 35.1 --time-limit 10s"},
	{"u1817", "DATA/points/u1817.tsp --sensor-range 127 --time-limit 10s"},
	{"usa13509", "DATA/points/usa13509.tsp --sensor-range 5000.1 --time-limit 10s"},
	{"farm", "../../examples/farm.csv --base -34.312,140.605 --sensor-range 90 --relay-range 220 --capacity 24"},
}

// BenchmarkThirdPartyCommand runs the whole command, and reports its plan, bounds and peak memory.
func BenchmarkThirdPartyCommand(b *testing.B) {
	made := b.TempDir()
	program, output := filepath.Join(made, "relayplan"), filepath.Join(made, "plan.json")
	runProgram(b, "go", "build", "-o", program, "../../cmd/relayplan")
	makeInputs(b, made)
	folders := strings.NewReplacer("DATA", testkit.ThirdParty(b, "."), "MADE", made)
	for _, c := range commands {
		args := []string{"plan", "-o", output}
		for word := range strings.FieldsSeq(c.args) {
			args = append(args, folders.Replace(word))
		}
		b.Run(c.name, func(b *testing.B) {
			var state *os.ProcessState
			for b.Loop() {
				state = runProgram(b, program, args...)
			}
			b.ReportMetric(float64(state.SysUsage().(*syscall.Rusage).Maxrss)/1024, "MB")
			reportPlan(b, output)
		})
	}
}

func runProgram(b *testing.B, name string, args ...string) *os.ProcessState {
	b.Helper()
	command := exec.CommandContext(b.Context(), name, args...)
	log, err := command.CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %s", err, log)
	}
	return command.ProcessState
}

// makeInputs interpolates a 3" SRTM tile to 1", and scatters 1,000 sensors on it. It also scatters
// 100,000 sensors on a plane, one to 625 square metres.
func makeInputs(b *testing.B, folder string) {
	runProgram(b, "gdal_translate", "-outsize", "3601", "3601", "-r", "bilinear", testkit.ThirdParty(b, "rasters/N44W072.hgt"), filepath.Join(folder, "tile.tif"))
	rng := rand.New(rand.NewPCG(1, 1))
	scatter := func(name, header string, n int, first, second, side float64) {
		text := []byte(header + "\n")
		for range n {
			text = fmt.Appendf(text, "%.5f,%.5f\n", first+side*rng.Float64(), second+side*rng.Float64())
		}
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	scatter("tile.csv", "lat,lon", 1000, 44.01, -71.99, 0.98)
	scatter("uniform.csv", "x,y", 100_000, 0, 0, 7905.7)
}

func reportPlan(b *testing.B, path string) {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	plan, err := relayjson.ReadPlan(file)
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(plan.Added), "relays")
	b.ReportMetric(float64(plan.LowerBound), "bound")
	if plan.CandidateBound > 0 {
		b.ReportMetric(plan.CandidateBound, "candidate-bound")
	}
}
