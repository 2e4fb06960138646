// The part of the HiGHS C API in use, called through a table filled at run time.
#include <stdint.h>
#include <stdlib.h>

typedef const double *reals;
typedef const int32_t *ints;
typedef void callback(int type, const char *message, const void *out, void *in, void *user);

// Each entry: result, name without "Highs_", parameters, arguments.
#define FUNCTIONS(F) \
	F(const char *, version, (TABLE), ()) \
	F(void *, create, (TABLE), ()) \
	F(void, destroy, (TABLE, void *h), (h)) \
	F(void, resetGlobalScheduler, (TABLE, int wait), (wait)) \
	F(int, getSizeofHighsInt, (TABLE, void *h), (h)) \
	F(int, setBoolOptionValue, (TABLE, void *h, const char *name, int v), (h, name, v)) \
	F(int, setIntOptionValue, (TABLE, void *h, const char *name, int v), (h, name, v)) \
	F(int, setDoubleOptionValue, (TABLE, void *h, const char *name, double v), (h, name, v)) \
	F(int, setStringOptionValue, (TABLE, void *h, const char *name, const char *v), (h, name, v)) \
	F(int, getIntInfoValue, (TABLE, void *h, const char *name, int *v), (h, name, v)) \
	F(int, getInt64InfoValue, (TABLE, void *h, const char *name, int64_t *v), (h, name, v)) \
	F(int, getDoubleInfoValue, (TABLE, void *h, const char *name, double *v), (h, name, v)) \
	F(int, addCols, (TABLE, void *h, int n, reals cost, reals lo, reals up, int size, ints start, ints index, reals value), \
		(h, n, cost, lo, up, size, start, index, value)) \
	F(int, addRows, (TABLE, void *h, int n, reals lo, reals up, int size, ints start, ints index, reals value), \
		(h, n, lo, up, size, start, index, value)) \
	F(int, deleteRowsBySet, (TABLE, void *h, int n, ints set), (h, n, set)) \
	F(int, changeColsBoundsBySet, (TABLE, void *h, int n, ints set, reals lo, reals up), (h, n, set, lo, up)) \
	F(int, changeColsIntegralityByRange, (TABLE, void *h, int from, int to, ints kind), (h, from, to, kind)) \
	F(int, setSolution, (TABLE, void *h, reals x, reals sums, reals costs, reals duals), (h, x, sums, costs, duals)) \
	F(int, getSolution, (TABLE, void *h, double *x, double *costs, double *sums, double *duals), (h, x, costs, sums, duals)) \
	F(int, setCallback, (TABLE, void *h, callback *f, void *user), (h, f, user)) \
	F(int, startCallback, (TABLE, void *h, int type), (h, type)) \
	F(const void *, getCallbackDataOutItem, (TABLE, const void *out, const char *name), (out, name)) \
	F(int, run, (TABLE, void *h), (h)) \
	F(int, clearSolver, (TABLE, void *h), (h)) \
	F(int, getModelStatus, (TABLE, void *h), (h))

#define SLOT(result, name, parameters, arguments) void *name;
typedef struct { FUNCTIONS(SLOT) } table;

#define NAME(result, name, parameters, arguments) " Highs_" #name
static inline const char *function_names(void) { return FUNCTIONS(NAME); }

// hs_NAME(table, ...) calls Highs_NAME(...).
#define TABLE const table *t
#define AFTER_TABLE(first, ...) (__VA_ARGS__)
#define CALLER(result, name, parameters, arguments) \
	static inline result hs_##name parameters { return ((result (*) AFTER_TABLE parameters)t->name) arguments; }
FUNCTIONS(CALLER)

// run_watched solves until *stop is set, and returns the model status, or -1
// for a failure. A listener, given for integer programs only, hears of
// solutions and bounds.
int run_watched(const table *t, void *h, int32_t *stop, uintptr_t listener);
