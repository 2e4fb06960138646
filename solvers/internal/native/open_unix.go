//go:build unix

package native

/*
#cgo linux LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
static void *open_library(const char *path, char *fault, size_t size) {
	void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	if (!library) snprintf(fault, size, "%s", dlerror());
	return library;
}
static const char *file_of(void *symbol) {
	Dl_info info;
	return dladdr(symbol, &info) ? info.dli_fname : NULL;
}
*/
import "C"

import (
	"errors"
	"fmt"
	"strings"
	"unsafe"
)

// Open loads the library at path for the life of the process, and fills table,
// a C struct of function pointers, with the functions that names lists between
// spaces. It returns the file that was loaded. If a function is missing, the
// file and the functions before it come with the error.
func Open(path, names string, table unsafe.Pointer) (string, error) {
	cPath := C.CString(path)
	defer C.free(unsafe.Pointer(cPath))
	var fault [1024]C.char
	library := C.open_library(cPath, &fault[0], C.size_t(len(fault)))
	if library == nil {
		return "", errors.New(C.GoString(&fault[0]))
	}
	list := strings.Fields(names)
	slots := unsafe.Slice((*unsafe.Pointer)(table), len(list))
	for i, name := range list {
		cName := C.CString(name)
		slots[i] = C.dlsym(library, cName)
		C.free(unsafe.Pointer(cName))
		if slots[i] == nil {
			return path, fmt.Errorf("%s has no function %s", path, name)
		}
		if i > 0 {
			continue
		}
		if file := C.file_of(slots[0]); file != nil {
			path = C.GoString(file)
		}
	}
	return path, nil
}
