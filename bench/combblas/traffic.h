// Counts the traffic of the MPI calls that CombBLAS's products make, through MPI's profiling
// interface. Bytes count as bl2go's do: once for each other rank that gets them.

struct Traffic {
	double sent, cpu;
} traffic;

double cpuSeconds() {
	timespec now;
	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

int rankIn(MPI_Comm comm) {
	int rank;
	PMPI_Comm_rank(comm, &rank);
	return rank;
}

int othersIn(MPI_Comm comm) {
	int size;
	PMPI_Comm_size(comm, &size);
	return size - 1;
}

// A Call charges the elements that it sends, and the processor time until it goes out of scope.
struct Call {
	double started = cpuSeconds();
	Call(double elements, MPI_Datatype type) {
		int size;
		PMPI_Type_size(type, &size);
		traffic.sent += elements * size;
	}
	~Call() { traffic.cpu += cpuSeconds() - started; }
};

int MPI_Sendrecv(const void *out, int n, MPI_Datatype type, int to, int tag, void *in, int m, MPI_Datatype inType, int from,
                 int inTag, MPI_Comm comm, MPI_Status *status) {
	Call call(to == rankIn(comm) ? 0 : n, type);
	return PMPI_Sendrecv(out, n, type, to, tag, in, m, inType, from, inTag, comm, status);
}

int MPI_Bcast(void *data, int n, MPI_Datatype type, int root, MPI_Comm comm) {
	Call call(root == rankIn(comm) ? 1.0 * n * othersIn(comm) : 0, type);
	return PMPI_Bcast(data, n, type, root, comm);
}

int MPI_Allgather(const void *out, int n, MPI_Datatype type, void *in, int m, MPI_Datatype inType, MPI_Comm comm) {
	Call call(1.0 * m * othersIn(comm), inType);
	return PMPI_Allgather(out, n, type, in, m, inType, comm);
}

int MPI_Allgatherv(const void *out, int n, MPI_Datatype type, void *in, const int counts[], const int starts[],
                   MPI_Datatype inType, MPI_Comm comm) {
	Call call(1.0 * counts[rankIn(comm)] * othersIn(comm), inType);
	return PMPI_Allgatherv(out, n, type, in, counts, starts, inType, comm);
}

int MPI_Alltoall(const void *out, int n, MPI_Datatype type, void *in, int m, MPI_Datatype inType, MPI_Comm comm) {
	Call call(1.0 * n * othersIn(comm), type);
	return PMPI_Alltoall(out, n, type, in, m, inType, comm);
}

int MPI_Alltoallv(const void *out, const int counts[], const int starts[], MPI_Datatype type, void *in, const int inCounts[],
                  const int inStarts[], MPI_Datatype inType, MPI_Comm comm) {
	Call call(std::accumulate(counts, counts + othersIn(comm) + 1, 0.0) - counts[rankIn(comm)], type);
	return PMPI_Alltoallv(out, counts, starts, type, in, inCounts, inStarts, inType, comm);
}

int MPI_Reduce(const void *out, void *in, int n, MPI_Datatype type, MPI_Op op, int root, MPI_Comm comm) {
	Call call(root == rankIn(comm) ? 0 : n, type);
	return PMPI_Reduce(out, in, n, type, op, root, comm);
}

int MPI_Allreduce(const void *out, void *in, int n, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
	Call call(1.0 * n * othersIn(comm), type);
	return PMPI_Allreduce(out, in, n, type, op, comm);
}
