package lattice

// choice is the part of the program that decides whom to serve. Under a budget the program finds
// the least cost of losing at most some weight, which is moved toward where that cost is the budget.
type choice struct {
	// served has how much of each source is served.
	served []float64
	// lost is the weight that may be lost, and wanted the rest, in units of the mean weight.
	lost, wanted, meanWeight float64
	optional                 int
	// worth is the dual value of a mean weight.
	worth float64
}

// allowLoss sets the weight that may be lost.
func (s *solver) allowLoss(lost float64) {
	total := 0.0
	s.optional = 0
	for _, source := range s.sources {
		if source.weight > 0 {
			total += source.weight
			s.optional++
		}
	}
	if total > 0 {
		s.lost = min(max(lost, s.unreachable), s.unreachable+0.99*total)
		s.meanWeight = total / float64(s.optional)
		s.wanted = (total + s.unreachable - s.lost) / s.meanWeight
	}
	if s.served != nil {
		return
	}
	s.served = make([]float64, len(s.sources))
	for k, source := range s.sources {
		if !source.optional {
			s.served[k] = 1
		}
	}
}

// stepServed takes the primal step for the sources and the dual step for their worth, and sets
// the demands' amounts.
func (s *solver) stepServed() {
	clear(s.amounts)
	short := s.wanted
	for k := range s.sources {
		source, ahead := &s.sources[k], s.served[k]
		if source.weight > 0 {
			weight := source.weight / s.meanWeight
			gain, degree := s.worth*weight, weight
			for _, share := range source.shares {
				gain -= share.amount * s.dual[s.values+share.demand]
				degree += share.amount
			}
			served := min(1, positive(s.served[k]+gain/(primalWeight*degree)))
			ahead = 2*served - s.served[k]
			s.served[k] = served
			short -= weight * ahead
		}
		for _, share := range source.shares {
			s.amounts[share.demand] += share.amount * ahead
		}
	}
	s.worth = positive(s.worth + primalWeight*short/float64(max(1, s.optional)))
}
