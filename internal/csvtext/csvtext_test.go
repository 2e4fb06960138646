package csvtext

import "testing"

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"":           "",
		"north-7":    "north-7",
		"-12.5":      "-12.5",
		"=1+1":       "'=1+1",
		"-1+A1":      "'-1+A1",
		"  @SUM(A1)": "'  @SUM(A1)",
		"\t=A1":      "\t'=A1",
		"a;=A1":      "a;'=A1",
		"＝A1":        "'＝A1",
		"\x00=A1":    "\uFFFD=A1",
	} {
		if got := Cell(text); got != want {
			t.Errorf("Cell(%q) = %q, want %q", text, got, want)
		}
	}
}
