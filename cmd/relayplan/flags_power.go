package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// firstOrder names the usual first-order radio model, in joules, bits and metres.
const (
	firstOrder      = "first-order"
	firstOrderTerms = "alpha1=50e-9,alpha2=1e-10,beta=50e-9,exponent=2"
)

var chargeText = regexp.MustCompile(`(?i)^([\d.e+]+) *(m?)Ah *(?:[,@/x]|at)? *([\d.]+) *V$`)

// parseCharge reads a battery such as 2400mAh,3.6V or 19Ah@3.6V.
func parseCharge(text string) (model.Charge, error) {
	if m := chargeText.FindStringSubmatch(text); m != nil {
		charge, errCharge := parsePositive(m[1])
		volts, errVolts := parsePositive(m[3])
		if m[2] == "" {
			charge *= 1000
		}
		if errCharge == nil && errVolts == nil {
			return model.Charge{MilliampHours: charge, Volts: volts}, nil
		}
	}
	return model.Charge{}, errors.New("must be a charge and a voltage, such as 2400mAh,3.6V")
}

// parseEnergy reads a radio model: its name, or its terms.
func parseEnergy(text string) (e model.Energy, err error) {
	if strings.EqualFold(text, firstOrder) {
		text = firstOrderTerms
	}
	missing := map[string]*float64{"alpha1": &e.Alpha1, "alpha2": &e.Alpha2, "beta": &e.Beta, "exponent": &e.Exponent}
	for term := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(term, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		if missing[name] == nil {
			return e, fmt.Errorf("must be %s, or give each term once, as in %s", firstOrder, firstOrderTerms)
		}
		*missing[name], err = parseNotNegative(value)
		if err != nil {
			return e, fmt.Errorf("%s %w", name, err)
		}
		delete(missing, name)
	}
	if missing["alpha1"] != nil || e.Alpha2 == 0 || e.Exponent == 0 {
		return e, fmt.Errorf("needs alpha1, and an alpha2 and exponent above zero, as in %s", firstOrderTerms)
	}
	return e, nil
}
