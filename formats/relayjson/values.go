package relayjson

import (
	"math"
	"slices"
	"strconv"
)

// codec reads and writes one kind of value.
type codec[V any] struct {
	read  func(*decoder, *V)
	write func(*encoder, *V)
}

var (
	number      = numberThat("", func(float64) bool { return true })
	positive    = numberThat("be positive", func(v float64) bool { return v > 0 })
	notNegative = numberThat("not be negative", func(v float64) bool { return v >= 0 })
	limit       = numberThat("be positive (leave it out for no limit)", func(v float64) bool { return v > 0 })
	ratio       = numberThat("be from 0 to 1", func(v float64) bool { return 0 <= v && v <= 1 })
	whole       = numberThat("be a whole number", func(v float64) bool { return v == math.Trunc(v) && math.Abs(v) <= math.MaxInt32 })
)

// numberThat is a number that must keep a rule.
func numberThat(must string, ok func(float64) bool) codec[float64] {
	return codec[float64]{
		read: func(d *decoder, v *float64) {
			start := d.offset()
			*v = d.number()
			if !ok(*v) {
				d.failf(start, "must %s, but is %g", must, *v)
			}
		},
		write: func(e *encoder, v *float64) { e.number(*v) },
	}
}

var (
	integer    = integerOf(whole)
	zeroOrOne  = integerOf(numberThat("be 0 or 1", func(v float64) bool { return v == 0 || v == 1 }))
	countLimit = integerOf(numberThat("be a positive whole number (leave it out for no limit)",
		func(v float64) bool { return v == math.Trunc(v) && 0 < v && v <= math.MaxInt32 }))
)

func integerOf(rule codec[float64]) codec[int] {
	return codec[int]{
		read: func(d *decoder, v *int) {
			var n float64
			rule.read(d, &n)
			*v = int(n)
		},
		write: func(e *encoder, v *int) { e.raw(strconv.Itoa(*v)) },
	}
}

var boolean = codec[bool]{
	read: func(d *decoder, v *bool) {
		*v = d.acceptWord("true")
		if !*v && !d.acceptWord("false") {
			d.expected("true or false")
		}
	},
	write: func(e *encoder, v *bool) { e.raw(strconv.FormatBool(*v)) },
}

// name is a string, or a number taken as it is written.
var name = codec[string]{
	read: func(d *decoder, v *string) {
		const what = "text in double quotes"
		if d.peek() == '"' {
			*v = string(d.quoted(what))
		} else {
			*v = string(d.numberText(what))
		}
	},
	write: func(e *encoder, v *string) { e.quoted(*v) },
}

// oneOf is a string from a fixed set.
func oneOf[V ~string](choices ...V) codec[V] {
	return codec[V]{
		read: func(d *decoder, v *V) {
			start := d.offset()
			*v = V(d.quoted("text in double quotes"))
			if !slices.Contains(choices, *v) {
				d.failf(start, "must be one of %q, but is %.40q", choices, *v)
			}
		},
		write: func(e *encoder, v *V) { e.quoted(string(*v)) },
	}
}

// pointerTo is a value that is nil while its key is absent.
func pointerTo[V any](c codec[V]) codec[*V] {
	return codec[*V]{
		read: func(d *decoder, v **V) {
			*v = new(V)
			c.read(d, *v)
		},
		write: func(e *encoder, v **V) { c.write(e, *v) },
	}
}

// listOf is a list, written one item a line.
func listOf[V any](item codec[V]) codec[[]V] {
	return codec[[]V]{
		read:  func(d *decoder, list *[]V) { *list = readList(d, item) },
		write: func(e *encoder, list *[]V) { writeList(e, item, *list) },
	}
}

func readList[V any](d *decoder, item codec[V]) []V {
	if !d.accept('[') {
		d.expected("a list in [ ]")
	}
	var list []V
	for i := 0; d.more(']', i == 0); i++ {
		if i == cap(list) {
			// Doubling copies far less than append does on long lists.
			list = slices.Grow(list, i+1)
		}
		list = list[:i+1]
		d.enter(step{index: i})
		item.read(d, &list[i])
		d.leave()
	}
	return list
}

func writeList[V any](e *encoder, item codec[V], list []V) {
	e.raw("[")
	e.depth++
	for i := range list {
		e.separate(i == 0, true)
		item.write(e, &list[i])
	}
	e.depth--
	if len(list) > 0 {
		e.newline()
	}
	e.raw("]")
}
