//go:build native

package native

/*
#cgo LDFLAGS: -lcholmod
#include <stdlib.h>
#include <suitesparse/cholmod.h>

// Returns the entries of the factor, or 0 if the matrix is not positive definite.
static double cholesky(long n, long *offsets, long *columns, double *values, double *b) {
	cholmod_common c;
	cholmod_l_start(&c);
	c.print = 0;
	c.final_ll = 1;
	cholmod_sparse a = {.nrow = n, .ncol = n, .nzmax = offsets[n], .p = offsets, .i = columns, .x = values,
		.stype = 1, .itype = CHOLMOD_LONG, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE, .sorted = 1, .packed = 1};
	cholmod_dense side = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = b, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
	cholmod_factor *l = cholmod_l_analyze(&a, &c);
	cholmod_l_factorize(&a, l, &c);
	double fill = 0;
	if (c.status == CHOLMOD_OK) {
		cholmod_dense *x = cholmod_l_solve(CHOLMOD_A, l, &side, &c);
		cholmod_l_free_dense(&x, &c);
		fill = c.lnz;
	}
	cholmod_l_free_factor(&l, &c);
	cholmod_l_finish(&c);
	return fill;
}
*/
import "C"

import "unsafe"

func (libraries) Cholesky(offsets, columns []int, values, b []float64) (fill float64) {
	longs := func(x []int) *C.long { return (*C.long)(unsafe.Pointer(unsafe.SliceData(x))) }
	return float64(C.cholesky(C.long(len(b)), longs(offsets), longs(columns), doubles(values), doubles(b)))
}
