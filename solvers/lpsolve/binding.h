// The part of the lp_solve 5.5 API in use, called through a table filled at run time.
#include <stdint.h>

typedef unsigned char flag;
typedef int abort_callback(void *lp, void *user);
typedef void message_callback(void *lp, void *user, int message);

// Each entry: result, name, parameters, arguments.
#define FUNCTIONS(F) \
	F(void, lp_solve_version, (TABLE, int *a, int *b, int *c, int *d), (a, b, c, d)) \
	F(void *, make_lp, (TABLE, int rows, int columns), (rows, columns)) \
	F(void, delete_lp, (TABLE, void *lp), (lp)) \
	F(flag, resize_lp, (TABLE, void *lp, int rows, int columns), (lp, rows, columns)) \
	F(void, set_verbose, (TABLE, void *lp, int level), (lp, level)) \
	F(void, set_scaling, (TABLE, void *lp, int mode), (lp, mode)) \
	F(flag, add_constraintex, (TABLE, void *lp, int n, double *value, int32_t *index, int type, double side), \
		(lp, n, value, index, type, side)) \
	F(flag, add_columnex, (TABLE, void *lp, int n, double *value, int32_t *index), (lp, n, value, index)) \
	F(flag, del_constraint, (TABLE, void *lp, int row), (lp, row)) \
	F(flag, set_rh_range, (TABLE, void *lp, int row, double width), (lp, row, width)) \
	F(flag, set_bounds, (TABLE, void *lp, int column, double lo, double up), (lp, column, lo, up)) \
	F(flag, set_int, (TABLE, void *lp, int column, flag on), (lp, column, on)) \
	F(void, set_bb_depthlimit, (TABLE, void *lp, int limit), (lp, limit)) \
	F(void, set_bb_rule, (TABLE, void *lp, int rule), (lp, rule)) \
	F(flag, set_var_branch, (TABLE, void *lp, int column, int mode), (lp, column, mode)) \
	F(void, set_break_at_value, (TABLE, void *lp, double value), (lp, value)) \
	F(void, put_abortfunc, (TABLE, void *lp, abort_callback *f, void *user), (lp, f, user)) \
	F(void, put_msgfunc, (TABLE, void *lp, message_callback *f, void *user, int mask), (lp, f, user, mask)) \
	F(void, set_solutionlimit, (TABLE, void *lp, int limit), (lp, limit)) \
	F(int, solve, (TABLE, void *lp), (lp)) \
	F(flag, get_variables, (TABLE, void *lp, double *x), (lp, x)) \
	F(flag, get_ptr_dual_solution, (TABLE, void *lp, double **duals), (lp, duals))

#define SLOT(result, name, parameters, arguments) void *name;
typedef struct { FUNCTIONS(SLOT) } table;

#define NAME(result, name, parameters, arguments) " " #name
static inline const char *function_names(void) { return FUNCTIONS(NAME); }

// ls_NAME(table, ...) calls NAME(...).
#define TABLE const table *t
#define AFTER_TABLE(first, ...) (__VA_ARGS__)
#define CALLER(result, name, parameters, arguments) \
	static inline result ls_##name parameters { return ((result (*) AFTER_TABLE parameters)t->name) arguments; }
FUNCTIONS(CALLER)

// solve_watched solves until *stop is set, and returns lp_solve's code. A
// listener, given for integer programs only, hears of solutions.
int solve_watched(const table *t, void *lp, int32_t *stop, uintptr_t listener);
