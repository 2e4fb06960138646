package study

import "os"

// preferForOOMKill has the kernel end this process, and not the study's, when memory runs out.
// Where that is refused the kernel picks the largest, which is mostly the same.
func preferForOOMKill() { _ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0) }
