package study

import (
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
)

// thisMachine leaves out the processor and the memory where there is no /proc.
func thisMachine() journal.Machine {
	kilobytes, _ := strconv.Atoi(strings.TrimSuffix(procField("/proc/meminfo", "MemTotal"), " kB"))
	return journal.Machine{
		Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
		CPU: procField("/proc/cpuinfo", "model name"), Cores: runtime.NumCPU(), MemoryMB: kilobytes / 1024,
	}
}

func procField(path, name string) string {
	data, _ := os.ReadFile(path)
	for line := range strings.Lines(string(data)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
