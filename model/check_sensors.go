package model

// checkAssignments checks that each sensor is assigned once, over a hop that holds, or is listed as unserved.
func (c *checker) checkAssignments() {
	s := c.scenario
	c.sensors = make(map[string]int32, len(s.Sensors))
	for i := range s.Sensors {
		c.sensors[s.Sensors[i].ID] = int32(i)
	}
	c.sensorLives = map[string]float64{}
	times := make([]int32, len(s.Sensors))
	for _, a := range c.plan.Assignments {
		i, ok := c.sensors[a.Sensor]
		if !ok {
			c.fault("an assignment names the unknown sensor %q", a.Sensor)
			continue
		}
		times[i]++
		c.checkAssignment(a, &s.Sensors[i])
	}
	unserved := c.checkUnserved()
	for i, n := range times {
		switch id := s.Sensors[i].ID; {
		case unserved[id] && n > 0:
			c.fault("sensor %q is assigned, but listed as unserved", id)
		case !unserved[id] && n != 1:
			c.fault("sensor %q is assigned %d times, not once", id, n)
		}
	}
}

func (c *checker) checkAssignment(a Assignment, sensor *Sensor) {
	s := c.scenario
	c.served += sensor.Worth()
	host, to, known := c.receiver(a.Relay)
	if !known || to.Kind == BaseEnd && !s.DirectToBase {
		hint := ""
		if known || a.Relay == BaseID && !s.DirectToBase {
			hint = "; only direct_to_base lets it send to the base"
		}
		c.fault("sensor %q is assigned to the unknown relay %q%s", a.Sensor, a.Relay, hint)
		return
	}
	if to.Kind == RelayEnd {
		c.work[host] += sensor.Traffic
		c.serves[host]++
	}
	from := c.rule.Sensor(*sensor)
	hop := c.rule.Hop(from, to)
	if !hop.Holds {
		c.fault("sensor %q cannot reach relay %q: %s", a.Sensor, a.Relay, c.rule.whyNot(from, to))
	}
	if !lossAgrees(a.Loss, hop) {
		c.fault("sensor %q reports a loss of %.6g dB, but its hop has %.6g", a.Sensor, a.Loss, hop.Loss)
	}
	if reason := s.flatBattery(sensor); reason != "" {
		c.fault("%s", reason)
	}
	if s.LifetimeDays > 0 && sensor.Battery > 0 {
		c.sensorLives[sensor.ID] = sensor.Battery / (s.IdleEnergy(sensor.IdleMilliamps, sensor.Charge) + sensor.Traffic*s.energy(sensor.Energy).sendCost(hop.Length))
	}
}

// checkUnserved returns the sensors that a budget excuses.
func (c *checker) checkUnserved() map[string]bool {
	if c.scenario.Budget == 0 {
		return nil
	}
	unserved := make(map[string]bool, len(c.plan.Unserved))
	for _, id := range c.plan.Unserved {
		if _, known := c.sensors[id]; !known || unserved[id] {
			c.fault("unserved names sensor %q, which is unknown or named twice", id)
		}
		unserved[id] = true
	}
	return unserved
}
