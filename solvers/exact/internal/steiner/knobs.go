package steiner

import ("os";"strconv";"time")
var t00=time.Now()
func elapsed() int {return int(time.Since(t00).Milliseconds())}

func knob(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" { v, _ = strconv.ParseFloat(s, 64) }
	return v
}
var (
 kV=knob("V",0)
 kWindow=knob("WINDOW",2)
 kRootWindow=knob("ROOTWINDOW",10)
 kClose=knob("CLOSE",0.3)
 kStall=knob("STALL",0.05)
 kFlowWhen=knob("FLOWWHEN",0.5)
 kCapTries=knob("CAPTRIES",2)
 kCapSlack=knob("CAPSLACK",0.02)
 kDom=knob("DOM",1)
 kMoves=knob("MOVES",5)
 kGuide=knob("GUIDE",0.3)
 kDiveRounds=knob("DIVEROUNDS",2)
 kDiveShare=knob("DIVESHARE",0.15)
 kIdle = knob("IDLE", 2)
 kPasses=knob("PASSES",2)
 kDamp=knob("DAMP",0.5)
 kUp=knob("UP",0)
 kRestart=knob("RESTART",0)
 kShuffle = knob("SHUFFLE", 1)
 kAvg = knob("AVG", 1)
 kActive = knob("ACTIVE", 0.06)
 kOmega = knob("OMEGA", 1)
 kNested = knob("NESTED", 2)
 kSupport = knob("SUPPORT", 1e-3)
 kWiden = knob("WIDEN", 1)
 kFat = knob("FAT", 0)
 kRing = knob("RING", 0)
 kStep = knob("STEP", 25)
 kSweeps = knob("SWEEPS", 40)
 kKeep = knob("KEEP", 0.8)
 kSlack = knob("SLACK", 0.02)
)
