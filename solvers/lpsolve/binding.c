//go:build cgo

#include <stddef.h>

#include "_cgo_export.h"

enum { FIRST_SOLUTION = 128, BETTER_SOLUTION = 512 };

// lp_solve polls this a million times a second, so it stays in C.
static int must_stop(void *lp, void *stop) { return __atomic_load_n((int32_t *)stop, __ATOMIC_RELAXED); }

static void on_solution(void *lp, void *listener, int message) { relayplanLpsolveSolution((uintptr_t)listener); }

int solve_watched(const table *t, void *lp, int32_t *stop, uintptr_t listener) {
	ls_put_abortfunc(t, lp, must_stop, stop);
	if (listener) ls_put_msgfunc(t, lp, on_solution, (void *)listener, FIRST_SOLUTION | BETTER_SOLUTION);
	int code = ls_solve(t, lp);
	ls_put_abortfunc(t, lp, NULL, NULL);
	ls_put_msgfunc(t, lp, NULL, NULL, 0);
	return code;
}
