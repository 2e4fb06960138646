// Package docs_test checks the links of the manual and the READMEs.
package docs_test

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	fence       = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)`)
	scheme      = regexp.MustCompile(`^[a-z]+:`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// prose returns a page without its code blocks.
func prose(files fs.FS, page string) (string, error) {
	text, err := fs.ReadFile(files, page)
	return fence.ReplaceAllString(string(text), ""), err
}

// anchors lists the anchors that GitHub gives to the headings of a text.
func anchors(text string) []string {
	var list []string
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		name := strings.ReplaceAll(words, " ", "-")
		repeats := seen[name]
		seen[name]++
		if repeats > 0 {
			name = fmt.Sprintf("%s-%d", name, repeats)
		}
		list = append(list, name)
	}
	return list
}

// follow returns the files that a page's relative links lead to, and the links that lead nowhere.
func follow(t *testing.T, files fs.FS, page string) (reached, broken []string) {
	t.Helper()
	text, err := prose(files, page)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(text, ""), -1) {
		if scheme.MatchString(match[1]) {
			continue
		}
		name, anchor, _ := strings.Cut(match[1], "#")
		file := page
		if name != "" {
			file = path.Join(path.Dir(page), name)
		}
		if resolves(files, file, anchor) {
			reached = append(reached, file)
		} else {
			broken = append(broken, match[1])
		}
	}
	return reached, broken
}

func resolves(files fs.FS, file, anchor string) bool {
	if anchor == "" {
		_, err := fs.Stat(files, file)
		return err == nil
	}
	text, err := prose(files, file)
	return err == nil && slices.Contains(anchors(text), anchor)
}

// manual lists the pages under docs.
func manual(t *testing.T, files fs.FS) []string {
	t.Helper()
	var pages []string
	err := fs.WalkDir(files, "docs", func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == ".md" {
			pages = append(pages, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

func TestLinksResolve(t *testing.T) {
	files := os.DirFS("..")
	for _, page := range append(manual(t, files), "README.md", "examples/README.md") {
		_, broken := follow(t, files, page)
		for _, address := range broken {
			t.Errorf("%s: the link to %s leads nowhere", page, address)
		}
	}
}

func TestIndexListsEveryPage(t *testing.T) {
	const index = "docs/README.md"
	files := os.DirFS("..")
	listed, _ := follow(t, files, index)
	for _, page := range manual(t, files) {
		if page != index && !slices.Contains(listed, page) {
			t.Errorf("%s does not list %s", index, page)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"b.md": {Data: []byte("# The paper's `grid`\n## Twice\n## Twice\n```sh\n# comment\n```\n")},
		"docs/a.md": {Data: []byte("# Top\n[ok](#top) [ok](../b.md#the-papers-grid) [ok](../b.md#twice-1)\n" +
			"[ok](https://example.com) `[code](x)`\n[no](b.md) [no](#end) [no](../b.md#comment) <img src=\"c.png\">\n")},
	}
	_, broken := follow(t, files, "docs/a.md")
	want := []string{"b.md", "#end", "../b.md#comment", "c.png"}
	if !slices.Equal(broken, want) {
		t.Errorf("broken links are %q, want %q", broken, want)
	}
}
