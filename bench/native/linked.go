//go:build native

package native

/*
#cgo LDFLAGS: -lgraphblas -lopenblas
#include <GraphBLAS.h>
#include <cblas.h>

static GrB_Info set_threads(int n) { return GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, n); }
*/
import "C"

import (
	"fmt"
	"unsafe"
)

func check(info C.GrB_Info) {
	if info != C.GrB_SUCCESS {
		panic(fmt.Sprintf("GraphBLAS failed with code %d", info))
	}
}

type libraries struct{}

// Open starts the libraries with that many threads.
func Open(threads int) Libraries {
	check(C.GrB_init(C.GrB_NONBLOCKING))
	check(C.set_threads(C.int(threads)))
	C.openblas_set_num_threads(C.int(threads))
	return libraries{}
}

func (libraries) Versions() (graphBLAS, openBLAS string) {
	return fmt.Sprintf("GraphBLAS %d.%d.%d", C.GxB_IMPLEMENTATION_MAJOR, C.GxB_IMPLEMENTATION_MINOR, C.GxB_IMPLEMENTATION_SUB),
		C.GoString(C.openblas_get_config())
}

func doubles(values []float64) *C.double { return (*C.double)(unsafe.SliceData(values)) }
func indices(values []uint64) *C.GrB_Index {
	return (*C.GrB_Index)(unsafe.SliceData(values))
}

func (libraries) Gemm(c, a, b []float64, n int) {
	size := C.blasint(n)
	C.cblas_dgemm(C.CblasRowMajor, C.CblasNoTrans, C.CblasNoTrans, size, size, size, 1, doubles(a), size, doubles(b), size, 0, doubles(c), size)
}

// An object has a matrix or a vector.
type object struct {
	rows, cols C.GrB_Index
	m          C.GrB_Matrix
	v          C.GrB_Vector
}

func matrix(rows, cols C.GrB_Index, fill func(C.GrB_Matrix) C.GrB_Info) Matrix {
	var m C.GrB_Matrix
	check(C.GrB_Matrix_new(&m, C.GrB_FP64, rows, cols))
	check(fill(m))
	check(C.GrB_Matrix_wait(m, C.GrB_MATERIALIZE))
	return object{rows: rows, cols: cols, m: m}
}

func vector(n C.GrB_Index, fill func(C.GrB_Vector) C.GrB_Info) Matrix {
	var v C.GrB_Vector
	check(C.GrB_Vector_new(&v, C.GrB_FP64, n))
	check(fill(v))
	check(C.GrB_Vector_wait(v, C.GrB_COMPLETE))
	return object{rows: n, cols: 1, v: v}
}

func (libraries) Build(rows, cols int, i, j []uint64, values []float64) Matrix {
	return matrix(C.GrB_Index(rows), C.GrB_Index(cols), func(m C.GrB_Matrix) C.GrB_Info {
		return C.GrB_Matrix_build_FP64(m, indices(i), indices(j), doubles(values), C.GrB_Index(len(i)), C.GrB_MIN_FP64)
	})
}

func (libraries) Vector(n int, i []uint64, values []float64) Matrix {
	return vector(C.GrB_Index(n), func(v C.GrB_Vector) C.GrB_Info {
		return C.GrB_Vector_build_FP64(v, indices(i), doubles(values), C.GrB_Index(len(i)), C.GrB_MIN_FP64)
	})
}

func (a object) TimesVector(x Matrix) Matrix {
	return vector(a.rows, func(y C.GrB_Vector) C.GrB_Info {
		return C.GrB_mxv(y, nil, nil, C.GrB_PLUS_TIMES_SEMIRING_FP64, a.m, x.(object).v, nil)
	})
}

func (a object) VectorTimes(x Matrix) Matrix {
	return vector(a.cols, func(y C.GrB_Vector) C.GrB_Info {
		return C.GrB_vxm(y, nil, nil, C.GrB_PLUS_TIMES_SEMIRING_FP64, x.(object).v, a.m, nil)
	})
}

func (a object) Product(b, mask Matrix) Matrix {
	return matrix(a.rows, b.(object).cols, func(c C.GrB_Matrix) C.GrB_Info {
		if mask == nil {
			return C.GrB_mxm(c, nil, nil, C.GrB_PLUS_TIMES_SEMIRING_FP64, a.m, b.(object).m, nil)
		}
		return C.GrB_mxm(c, mask.(object).m, nil, C.GrB_PLUS_TIMES_SEMIRING_FP64, a.m, b.(object).m, C.GrB_DESC_S)
	})
}

func (a object) Plus(b Matrix) Matrix {
	return matrix(a.rows, a.cols, func(c C.GrB_Matrix) C.GrB_Info {
		return C.GrB_Matrix_eWiseAdd_BinaryOp(c, nil, nil, C.GrB_PLUS_FP64, a.m, b.(object).m, nil)
	})
}

func (a object) Times(b Matrix) Matrix {
	return matrix(a.rows, a.cols, func(c C.GrB_Matrix) C.GrB_Info {
		return C.GrB_Matrix_eWiseMult_BinaryOp(c, nil, nil, C.GrB_TIMES_FP64, a.m, b.(object).m, nil)
	})
}

func (a object) Transpose() Matrix {
	return matrix(a.cols, a.rows, func(c C.GrB_Matrix) C.GrB_Info { return C.GrB_transpose(c, nil, nil, a.m, nil) })
}

func (a object) RowSums() Matrix {
	return vector(a.rows, func(y C.GrB_Vector) C.GrB_Info {
		return C.GrB_Matrix_reduce_Monoid(y, nil, nil, C.GrB_PLUS_MONOID_FP64, a.m, nil)
	})
}

func (a object) Entries() (i, j []uint64, values []float64) {
	var n C.GrB_Index
	if a.m != nil {
		check(C.GrB_Matrix_nvals(&n, a.m))
	} else {
		check(C.GrB_Vector_nvals(&n, a.v))
	}
	i, j, values = make([]uint64, n), make([]uint64, n), make([]float64, n)
	if a.m != nil {
		check(C.GrB_Matrix_extractTuples_FP64(indices(i), indices(j), doubles(values), &n, a.m))
	} else {
		check(C.GrB_Vector_extractTuples_FP64(indices(i), doubles(values), &n, a.v))
	}
	return i, j, values
}

func (a object) Free() {
	m, v := a.m, a.v
	check(C.GrB_Matrix_free(&m))
	check(C.GrB_Vector_free(&v))
}
