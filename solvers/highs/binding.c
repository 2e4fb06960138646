//go:build cgo

#include <math.h>

#include "_cgo_export.h"

enum { SIMPLEX_INTERRUPT = 1, IMPROVING_SOLUTION = 4, MIP_INTERRUPT = 6 };

typedef struct {
	const table *t;
	int32_t *stop;
	uintptr_t listener;
	double bound;
} watch;

static void on_event(int type, const char *message, const void *out, void *in, void *user) {
	watch *w = user;
	if (type == IMPROVING_SOLUTION) {
		const double *x = hs_getCallbackDataOutItem(w->t, out, "mip_solution");
		if (x) relayplanHighsSolution(w->listener, (double *)x);
		return;
	}
	if (type == MIP_INTERRUPT) {
		const double *bound = hs_getCallbackDataOutItem(w->t, out, "mip_dual_bound");
		if (bound && *bound > w->bound) {
			w->bound = *bound;
			relayplanHighsBound(w->listener, *bound);
		}
	}
	// HiGHS keeps this field from run to run, so zero is written too.
	if (in) *(int *)in = __atomic_load_n(w->stop, __ATOMIC_RELAXED);
}

int run_watched(const table *t, void *h, int32_t *stop, uintptr_t listener) {
	watch w = {t, stop, listener, -INFINITY};
	if (hs_setCallback(t, h, on_event, &w) < 0) return -1;
	if (hs_startCallback(t, h, listener ? MIP_INTERRUPT : SIMPLEX_INTERRUPT) < 0) return -1;
	if (listener && hs_startCallback(t, h, IMPROVING_SOLUTION) < 0) return -1;
	return hs_run(t, h) < 0 ? -1 : hs_getModelStatus(t, h);
}
