package kmldoc

import (
	"archive/zip"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/charset"
	"github.com/relayplan/relayplan/formats/internal/choice"
	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/model"
)

// kmz is an archive whose documents are being read, each at most once.
type kmz struct {
	zipped   *zip.Reader
	encoding string
	// unread holds the documents that no link has led to.
	unread map[string]bool
	// known holds all of them.
	known map[string]bool
	queue []string
}

// ReadArchive reads the main document of a KMZ archive, and those in the archive
// that it links to, directly or not. Errors are *model.InputError.
func ReadArchive(data []byte, encoding string) (*shapes.Collection, error) {
	zipped, err := archive.Open(data)
	if err != nil {
		return nil, err
	}
	names := archive.Names(zipped, ".kml")
	if names == nil {
		return nil, &model.InputError{Cause: "the archive holds no KML document"}
	}
	k := &kmz{zipped: zipped, encoding: encoding, unread: map[string]bool{}, known: map[string]bool{}}
	for _, name := range names {
		k.unread[name], k.known[name] = true, true
	}
	k.enqueue(mainDocument(names))
	all := &shapes.Collection{}
	for i := 0; i < len(k.queue); i++ {
		c, err := k.read(k.queue[i])
		where := ""
		if i > 0 {
			where, all.Counted = fmt.Sprintf("%.60q: ", k.queue[i]), true
		}
		if err != nil {
			return nil, fmt.Errorf("%s%w", where, err)
		}
		all.Features = append(all.Features, c.Features...)
		for _, warning := range c.Warnings {
			all.Warnings = append(all.Warnings, where+warning)
		}
	}
	if len(k.unread) > 0 {
		names = slices.DeleteFunc(names, func(name string) bool { return !k.unread[name] })
		all.Warnings = append(all.Warnings, fmt.Sprintf("no link leads from %.60q to the archive's other KML documents, so they were not read: %s; unpack it to read one",
			k.queue[0], choice.Quoted(names)))
	}
	return all, nil
}

// mainDocument is doc.kml, or else the first document outside any folder, or else the first.
func mainDocument(names []string) string {
	if slices.Contains(names, "doc.kml") {
		return "doc.kml"
	}
	return names[max(0, slices.IndexFunc(names, func(name string) bool { return !strings.Contains(name, "/") }))]
}

func (k *kmz) enqueue(name string) {
	if k.unread[name] {
		delete(k.unread, name)
		k.queue = append(k.queue, name)
	}
}

func (k *kmz) read(name string) (*shapes.Collection, error) {
	data, err := archive.ReadFile(k.zipped, name)
	if err != nil {
		return nil, err
	}
	text, warning, err := charset.Decode(data, k.encoding)
	if err != nil {
		return nil, err
	}
	c, err := read(text, func(href string) bool { return k.follow(name, href) })
	if warning != "" {
		c.Warnings = append(c.Warnings, warning)
	}
	return c, err
}

// follow queues the document that a link leads to, if that is in the archive.
// An address is only ever compared with the archive's names.
func (k *kmz) follow(from, href string) bool {
	href = strings.ReplaceAll(href, `\`, "/")
	if path.IsAbs(href) || strings.Contains(href, "://") {
		return false
	}
	file, _, _ := strings.Cut(href, "#")
	unescaped, _ := url.PathUnescape(file)
	for _, relative := range []string{href, file, unescaped} {
		name := path.Join(path.Dir(from), relative)
		if k.known[name] {
			k.enqueue(name)
			return true
		}
	}
	return false
}
