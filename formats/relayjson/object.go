package relayjson

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// key is one key of an object that is held in a T.
type key[T any] struct {
	name string
	codec[T]
	// required keys may not be absent.
	required bool
	// frame, if set, limits the key to documents with that kind of position.
	frame frame
	// omit, if set, says when the key is not written.
	omit func(*encoder, *T) bool
}

// always is a key that is always written, but may be absent when read.
func always[T, V any](name string, c codec[V], field func(*T) *V) key[T] {
	return key[T]{name: name, codec: codec[T]{
		read:  func(d *decoder, t *T) { c.read(d, field(t)) },
		write: func(e *encoder, t *T) { c.write(e, field(t)) },
	}}
}

// required is a key that must be there.
func required[T, V any](name string, c codec[V], field func(*T) *V) key[T] {
	k := always(name, c, field)
	k.required = true
	return k
}

// optional is a key that is absent when its value is zero.
func optional[T any, V comparable](name string, c codec[V], field func(*T) *V) key[T] {
	var zero V
	return always(name, c, field).omittedIf(func(_ *encoder, t *T) bool { return *field(t) == zero })
}

// optionalList is a key that is absent when its list is empty.
func optionalList[T, V any](name string, item codec[V], field func(*T) *[]V) key[T] {
	return always(name, listOf(item), field).omittedIf(func(_ *encoder, t *T) bool { return len(*field(t)) == 0 })
}

func (k key[T]) omittedIf(omit func(*encoder, *T) bool) key[T] {
	k.omit = omit
	return k
}

// object describes a JSON object of up to 64 keys, in the order written.
type object[T any] struct {
	keys []key[T]
	// tall objects are written one key a line.
	tall bool
	// finish, if set, fills in defaults and checks rules between keys.
	finish func(*decoder, *T, given[T])
}

// given tells which keys of an object had a value.
type given[T any] struct {
	keys []key[T]
	bits uint64
	// start is the offset of the object.
	start int
}

func (g given[T]) has(name string) bool {
	for i := range g.keys {
		if g.keys[i].name == name {
			return g.bits&(1<<i) != 0
		}
	}
	return false
}

// objectOf is an object on one line, with no rules between its keys.
func objectOf[T any](keys ...key[T]) codec[T] { return object[T]{keys: keys}.codec() }

func (o object[T]) codec() codec[T] { return codec[T]{read: o.read, write: o.write} }

func (o object[T]) read(d *decoder, t *T) {
	g := given[T]{keys: o.keys, start: d.offset()}
	if !d.accept('{') {
		d.expected("an object in { }")
	}
	var seen uint64
	for d.more('}', seen == 0) {
		i := o.readKey(d, seen)
		if d.err != nil {
			return
		}
		seen |= 1 << i
		if !d.acceptWord("null") {
			g.bits |= 1 << i
			d.enter(step{key: o.keys[i].name})
			d.useFrame(o.keys[i].frame)
			o.keys[i].read(d, t)
			d.leave()
		}
	}
	for i := range o.keys {
		if k := &o.keys[i]; k.required && g.bits&(1<<i) == 0 && k.frame.suits(d.frame) {
			d.failf(g.start, "%q is missing", k.name)
		}
	}
	if o.finish != nil && d.err == nil {
		o.finish(d, t, g)
	}
}

// readKey consumes a key and its colon, and returns the key's index.
func (o object[T]) readKey(d *decoder, seen uint64) int {
	start := d.offset()
	name := d.quoted("a key in double quotes")
	i := 0
	for i < len(o.keys) && o.keys[i].name != string(name) {
		i++
	}
	switch {
	case i == len(o.keys):
		d.failf(start, "unknown key %.40q; %s", name, o.suggest(string(name)))
	case seen&(1<<i) != 0:
		d.failf(start, "the key %q appears twice", name)
	case !d.accept(':'):
		d.expected("':'")
	}
	return i
}

// suggest names the known key nearest to an unknown one, and lists them all.
func (o object[T]) suggest(unknown string) string {
	unknown = strings.ToLower(unknown[:min(len(unknown), 40)])
	var names []string
	for _, k := range o.keys {
		names = append(names, k.name)
	}
	// Dividing by the length keeps a short key from being near to everything.
	distance := func(name string) int {
		d := 1000 * levenshtein.ComputeDistance(unknown, name) / max(len(unknown), len(name))
		if strings.HasPrefix(unknown, name) {
			d /= 2
		}
		return d
	}
	nearest := slices.MinFunc(names, func(a, b string) int { return distance(a) - distance(b) })
	known := "the keys here are " + strings.Join(names, ", ")
	if distance(nearest) > 700 {
		return known
	}
	return `did you mean "` + nearest + `"? (` + known + ")"
}

func (o object[T]) write(e *encoder, t *T) {
	e.raw("{")
	e.depth++
	first := true
	for i := range o.keys {
		k := &o.keys[i]
		if !k.frame.suits(e.frame) || k.omit != nil && k.omit(e, t) {
			continue
		}
		e.separate(first, o.tall)
		first = false
		e.raw(`"`)
		e.raw(k.name)
		e.raw(`": `)
		k.write(e, t)
	}
	e.depth--
	if o.tall {
		e.newline()
	}
	e.raw("}")
}
