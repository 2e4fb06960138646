package steiner

// CommonStep is the greatest number of which all prices are multiples, or zero if there is none.
func CommonStep(prices []float64) float64 { return commonStep(prices) }
