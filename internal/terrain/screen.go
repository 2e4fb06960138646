package terrain

// A Screen tells from a few samples that most blocked hops do not link, for a caller that asks
// about too few pairs to need a Linker. It is not safe for concurrent use.
type Screen struct {
	rule                      *Rule
	relayLimits, sensorLimits *limits
	path                      path
	hints                     [2]float32
}

// NewScreen returns nil for a rule without a raster, or a nil one.
func NewScreen(r *Rule) *Screen {
	if r == nil || r.Model == nil || r.Grid == nil {
		return nil
	}
	return &Screen{rule: r, relayLimits: newLimits(r.Model, r.RelayBudget), sensorLimits: newLimits(r.Model, r.SensorBudget)}
}

// Rejects reports true only for a hop that Rule.Judge finds not to link.
func (s *Screen) Rejects(from, to *End) bool {
	_, listed := s.rule.Survey.Find(from.ID, to.ID)
	if listed || !from.inner || !to.inner || !s.path.reset(&s.rule.Land, &from.Spot, &to.Spot) {
		return false
	}
	limits := s.relayLimits
	if from.Sensor {
		limits = s.sensorLimits
	}
	return s.path.blocked(s.rule.Model, from.Ground+from.Height, to.Ground+to.Height, limits.at(s.path.length), &s.hints[0], &s.hints[1])
}
