package native

import (
	"fmt"
	"path/filepath"
	"strings"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Open is as on Unix. Paths go to Windows in UTF-16, so they may hold any character.
func Open(path, names string, table unsafe.Pointer) (string, error) {
	var flags uintptr
	if filepath.Base(path) != path {
		// The DLLs that it needs are then looked for beside it, which takes a full path with backslashes.
		full, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		path = full
		flags = windows.LOAD_WITH_ALTERED_SEARCH_PATH
	}
	library, err := windows.LoadLibraryEx(path, 0, flags)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	file := make([]uint16, windows.MAX_LONG_PATH)
	if n, err := windows.GetModuleFileName(library, &file[0], uint32(len(file))); err == nil {
		path = windows.UTF16ToString(file[:n])
	}
	list := strings.Fields(names)
	slots := unsafe.Slice((*uintptr)(table), len(list))
	for i, name := range list {
		slots[i], err = windows.GetProcAddress(library, name)
		if err != nil {
			return path, fmt.Errorf("%s has no function %s", path, name)
		}
	}
	return path, nil
}
