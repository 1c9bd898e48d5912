typedef unsigned long long uint64;
typedef long long int64;

#define KERNEL extern "C" __global__ __launch_bounds__(GROUP_SIZE) void
#define FUNCTION static __device__ __forceinline__
#define GLOBAL
#define SHARED __shared__
#define BARRIER __syncthreads()
#define THREAD ((int)threadIdx.x)
#define GROUP ((int64)blockIdx.x)
#define GROUPS ((int64)gridDim.x)

#define restrict __restrict__
#define asFloat(w) __longlong_as_double((int64)(w))
#define asWord(f) ((uint64)__double_as_longlong(f))
#define mulHigh __umul64hi
