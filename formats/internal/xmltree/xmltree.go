// Package xmltree streams chosen elements out of XML, with a limit on nesting.
// Declared entities are never expanded.
package xmltree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/model"
)

const maxDepth = 100

// Node is an element.
type Node struct {
	// Name has no namespace.
	Name     string
	Line     int
	Children []*Node
	attrs    []xml.Attr
	text     []byte
}

// Is reports whether the element has one of the names, in any letter case.
func (n *Node) Is(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(n.Name, name) })
}

// Text is the element's own text, trimmed.
func (n *Node) Text() string { return strings.TrimSpace(string(n.text)) }

// Attr is an attribute's value, or empty.
func (n *Node) Attr(name string) string {
	for _, a := range n.attrs {
		if strings.EqualFold(a.Name.Local, name) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// Child is the first child of that name, or else an empty element on n's line.
func (n *Node) Child(name string) *Node {
	for _, c := range n.Children {
		if c.Is(name) {
			return c
		}
	}
	return &Node{Line: n.Line}
}

// Errorf reports a fault in the element.
func (n *Node) Errorf(format string, args ...any) error {
	return &model.InputError{Place: fmt.Sprintf("line %d", n.Line), Cause: fmt.Sprintf(format, args...)}
}

// newDecoder reads text that is UTF-8 by now, whatever it declares.
func newDecoder(r io.Reader) *xml.Decoder {
	d := xml.NewDecoder(r)
	d.Entity = xml.HTMLEntity
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return d
}

// Root is the name of the first element in lower case, or empty.
func Root(text string) string {
	d := newDecoder(strings.NewReader(text))
	d.Strict = false
	for {
		token, err := d.RawToken()
		if err != nil {
			return ""
		}
		if start, ok := token.(xml.StartElement); ok {
			return strings.ToLower(start.Name.Local)
		}
	}
}

// Walk reads the whole document and visits each outermost element that has one
// of the names, with all that it holds. Faults are *model.InputError.
func Walk(r io.Reader, visit func(*Node) error, names ...string) error {
	d := newDecoder(r)
	var open []*Node
	for depth := 0; ; {
		line, _ := d.InputPos()
		token, err := d.Token()
		if err != nil {
			return fault(d, err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			n := Node{Name: t.Name.Local, Line: line, attrs: t.Attr}
			depth++
			if depth > maxDepth {
				return n.Errorf("elements are nested deeper than the limit of %d", maxDepth)
			}
			if len(open) > 0 || n.Is(names...) {
				open = append(open, new(n))
			}
		case xml.CharData:
			if len(open) > 0 {
				n := open[len(open)-1]
				n.text = append(n.text, t...)
			}
		case xml.EndElement:
			depth--
			if last := len(open) - 1; last > 0 {
				open[last-1].Children, open = append(open[last-1].Children, open[last]), open[:last]
			} else if last == 0 {
				if err := visit(open[0]); err != nil {
					return err
				}
				open = open[:0]
			}
		}
	}
}

// fault explains why reading stopped. It is nil at the end of a whole document.
func fault(d *xml.Decoder, err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	line, _ := d.InputPos()
	return (&Node{Line: line}).Errorf("the XML is malformed or cut short: %.200s", cause)
}
