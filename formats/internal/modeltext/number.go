package modeltext

import (
	"bytes"
	"math"
	"strconv"
)

// AppendNumber appends the fewest digits that read back as exactly v, which is finite.
func AppendNumber(b []byte, v float64) []byte {
	if v == math.Trunc(v) && math.Abs(v) < 1e9 {
		return strconv.AppendInt(b, int64(v), 10)
	}
	return strconv.AppendFloat(b, v, 'g', -1, 64)
}

// AppendNarrow appends the number nearest to v that fits width characters, at least 8.
func AppendNarrow(b []byte, v float64, width int) []byte {
	start := len(b)
	b = AppendNumber(b, v)
	for precision := width; len(b)-start > width; precision-- {
		b = appendCompact(b[:start], v, precision, width)
	}
	return b
}

// appendCompact rounds v to precision digits and spends no character that can be saved.
func appendCompact(b []byte, v float64, precision, width int) []byte {
	var scratch [32]byte
	text := strconv.AppendFloat(scratch[:0], math.Abs(v), 'e', precision-1, 64)
	mantissa, power, _ := bytes.Cut(text, []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	figures := bytes.TrimRight(append(mantissa[:1], mantissa[min(2, len(mantissa)):]...), "0")
	if v < 0 {
		b = append(b, '-')
		width--
	}
	const zeros = "0000000000000000"
	switch whole := exponent + 1; {
	case whole > 0 && whole < len(figures):
		return append(append(append(b, figures[:whole]...), '.'), figures[whole:]...)
	case whole > 0 && whole <= min(width, len(zeros)):
		return append(append(b, figures...), zeros[:whole-len(figures)]...)
	case whole <= 0 && whole > -3:
		return append(append(append(b, '.'), zeros[:-whole]...), figures...)
	default:
		return strconv.AppendInt(append(append(b, figures...), 'e'), int64(whole-len(figures)), 10)
	}
}
