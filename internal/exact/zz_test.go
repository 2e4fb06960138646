package exact

import (
	"context"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/cells"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/search"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func cpu() float64 {
	var u syscall.Rusage
	syscall.Getrusage(0, &u)
	return float64(u.Utime.Nano()+u.Stime.Nano()) / 1e9
}

type cpuCtx struct {
	context.Context
}

func TestTune(t *testing.T) {
	if os.Getenv("C") == "" {
		return
	}
	T, _ := strconv.ParseFloat(os.Getenv("T"), 64)
	V, _ := strconv.ParseFloat(os.Getenv("V"), 64)
	base := P
	for _, setting := range strings.Split(os.Getenv("P"), "/") {
		P = base
		for _, kv := range strings.Fields(setting) {
			k, v, _ := strings.Cut(kv, "=")
			i, _ := strconv.Atoi(k)
			P[i], _ = strconv.ParseFloat(v, 64)
		}
		cells.Slim = P[28]
		line, logs, count := "", 0.0, 0
		for _, name := range strings.Fields(os.Getenv("C")) {
			var n, c, seed, k int
			fmt.Sscanf(name, "%d,%d,%d,%d", &n, &c, &seed, &k)
			kind := generate.Small
			if n >= 50 {
				kind = generate.Field
			}
			p := scenarios.Frame(t, scenarios.Generate(t, generate.Spec{Kind: kind, Size: n, Capacity: float64(c), Seed: uint64(seed)})).Problem
			if k == 0 {
				k = p.Added(search.Run(t.Context(), p, heuristics.BER(p), search.Options{Iterations: 20000}))
			}
			Stat = [16]int{}
			start := cpu()
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				for ctx.Err() == nil {
					if time.Sleep(20 * time.Millisecond); cpu()-start > T {
						cancel()
					}
				}
			}()
			fake := p.NewLayout()
			fake.Relays = append(fake.Relays, make([]geom.Point, k)...)
			trace := ""
			res := Prove(ctx, p, network.Result{Layout: fake}, Options{Proved: func(b int) { trace += fmt.Sprintf(" %d@%.2f", b, cpu()-start) }})
			ok := res.Bound == p.Added(res.Layout)
			cancel()
			el := cpu() - start
			if os.Getenv("V") != "" && el > V {
				fmt.Printf("%d,%d,%d,%d %d..%d %.2fs %s %v\n", n, c, seed, k, res.Bound, p.Added(res.Layout), el, trace, Stat)
			}
			if !ok {
				el = 2 * T
			}
			line += fmt.Sprintf(" %5.2f", el)
			logs, count = logs+math.Log(el), count+1
		}
		fmt.Printf("%-22s %.3f |%s\n", setting, math.Exp(logs/float64(count)), line)
	}
}
