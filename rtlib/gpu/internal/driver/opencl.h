#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#pragma OPENCL EXTENSION cl_khr_int64_base_atomics : enable
#pragma OPENCL FP_CONTRACT OFF

typedef ulong uint64;
typedef long int64;

#define KERNEL __kernel __attribute__((reqd_work_group_size(GROUP_SIZE, 1, 1))) void
#define FUNCTION static inline
#define GLOBAL __global
#define SHARED __local
#define BARRIER barrier(CLK_LOCAL_MEM_FENCE)
#define THREAD ((int)get_local_id(0))
#define GROUP ((int64)get_group_id(0))
#define GROUPS ((int64)get_num_groups(0))

#define asFloat(w) as_double((uint64)(w))
#define asWord(f) as_ulong((double)(f))
#define mulHigh mul_hi
#define atomicAdd atom_add
#define atomicCAS atom_cmpxchg
