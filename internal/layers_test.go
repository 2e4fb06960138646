// Package internal_test checks the layering of the packages in this folder.
package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

const module = "github.com/relayplan/relayplan"

// upperLayers are the folders that build on this one. The empty name is the module's root package.
var upperLayers = []string{"", "benchmarks", "cmd", "formats", "heuristics"}

// upwardImports lists the imports of upper layers by any Go file, tests and all build tags included.
func upwardImports(t *testing.T, tree fs.FS) (found []string, files int) {
	t.Helper()
	err := fs.WalkDir(tree, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value) // The parser has checked it.
			inModule, ours := strings.CutPrefix(imported+"/", module+"/")
			top, _, _ := strings.Cut(inModule, "/")
			if ours && slices.Contains(upperLayers, top) {
				found = append(found, name+" imports "+imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found, files
}

func TestInternalImportsNoUpperLayer(t *testing.T) {
	found, files := upwardImports(t, os.DirFS("."))
	if len(found) > 0 || files < 2 {
		t.Errorf("internal/ must not import the layers above it. In its %d files:\n%s", files, strings.Join(found, "\n"))
	}
}

func TestAnUpwardImportIsFound(t *testing.T) {
	for imported, want := range map[string]int{"": 1, "/heuristics": 1, "/formats/lp": 1, "/benchmarks/generate": 1, "/model": 0, "/internal/geom": 0} {
		tree := fstest.MapFS{"a/a_test.go": {Data: []byte("package a\nimport _ " + strconv.Quote(module+imported))}}
		if found, _ := upwardImports(t, tree); len(found) != want {
			t.Errorf("%s: found %q, want %d", module+imported, found, want)
		}
	}
}
