package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// notef prints a message to standard error.
func notef(cmd *cobra.Command, format string, args ...any) {
	lines := strings.Split(strings.TrimRight(fmt.Sprintf(format, args...), "\n"), "\n")
	for _, line := range lines {
		fmt.Fprintln(cmd.ErrOrStderr(), printable(line))
	}
}

// printable escapes whatever in s could steer a terminal.
func printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if strconv.IsGraphic(r) || r == '\t' {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// count gives a number with its noun, such as "1 relay" or "2 relays".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// amount gives v to six digits, and a large v to the unit.
func amount(v float64) string {
	if size := math.Abs(v); size >= 1e5 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}
