package terrain

// Survey holds measured pairs. The zero value is empty.
type Survey map[[2]string]Result

// Result is that of a pair.
type Result struct {
	Passed bool
	// Margin is its signal strength over the least allowed, in dB, if Rated.
	Margin float64
	Rated  bool
}

func pairOf(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

// Add notes a measurement in either direction. A pair keeps the worst of its measurements.
// A device with itself, as on the diagonal of a matrix, is no pair.
func (s Survey) Add(a, b string, r Result) {
	if a == b {
		return
	}
	if old, listed := s[pairOf(a, b)]; listed {
		r.Passed = r.Passed && old.Passed
		if old.Rated && (!r.Rated || old.Margin < r.Margin) {
			r.Margin = old.Margin
			r.Rated = true
		}
	}
	s[pairOf(a, b)] = r
}

// Find returns a pair's result, if it was measured.
func (s Survey) Find(a, b string) (r Result, listed bool) {
	if len(s) == 0 || a == "" || b == "" {
		return Result{}, false
	}
	r, listed = s[pairOf(a, b)]
	return r, listed
}
