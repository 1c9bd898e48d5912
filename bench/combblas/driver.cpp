// Times PageRank and a direction-optimising search in CombBLAS, for the section "cluster".
//
//	driver graph.mtx source rounds repeats
//
// The graph is symmetric. Each run prints its seconds, and for all ranks together their
// processor time, the part of that outside MPI, and the bytes sent.
#include <mpi.h>
#include <time.h>

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <numeric>

#include "CombBLAS/CombBLAS.h"
#include "CombBLAS/BitMapCarousel.h"
#include "CombBLAS/BitMapFringe.h"
#include "traffic.h"

using namespace combblas;

int cblas_splits = 1;

using Graph = SpParMat<int64_t, bool, SpDCCols<int32_t, bool>>;
using Floats = FullyDistVec<int64_t, double>;
using Frontier = FullyDistSpVec<int64_t, int64_t>;

// pageRank returns the greatest rank.
double pageRank(const Graph &A, const Floats &degree, int rounds) {
	const double damping = 0.85, n = A.getnrow();
	Floats rank(A.getcommgrid(), A.getnrow(), 1 / n);
	for (int round = 0; round < rounds; round++) {
		double stuck = 0;
		rank.EWiseApply(degree, [&](double r, double out) { return out > 0 ? r / out : (stuck += r, 0.0); });
		MPI_Allreduce(MPI_IN_PLACE, &stuck, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
		rank = SpMV<PlusTimesSRing<bool, double>>(A, rank);
		rank.Apply([=](double sum) { return (1 - damping + damping * stuck) / n + damping * sum; });
	}
	return rank.Reduce(maximum<double>(), 0.0);
}

// A Search holds what is made once for a graph.
class Search {
public:
	Search(Graph &A, const Floats &degree)
	    : A(A), turned(A.seq().TransposeConstPtr(), A.getcommgrid()), degree(degree), n(A.getnrow()), edges(A.getnnz()) {
		A.OptimizeForGraph500(buffers);
	}

	// levelSum returns the sum of the levels, with -1 for each vertex that is not reached.
	double levelSum(int64_t source) {
		FullyDistVec<int64_t, int64_t> parent(A.getcommgrid(), n, -1);
		Frontier frontier(A.getcommgrid(), n);
		BitMapFringe<int64_t, int64_t> bits(A.getcommgrid(), frontier);
		BitMapCarousel<int64_t, int64_t> done(A.getcommgrid(), n, bits.GetSubWordDisp());
		auto *starts = CalcSubStarts(turned, frontier, done);
		parent.SetElement(source, source);
		frontier.SetElement(source, source);
		int64_t size = 1, before = 0, level = 0, sum = 1 - n;
		auto advance = [&](int64_t found) { before = size, size = found, sum += found * (++level + 1); };
		while (size > 0) {
			if (size > before && edgesFrom(frontier) > edges / 20) {
				done.LoadVec(parent);
				bits.LoadFromSpVec(frontier);
				do {
					BottomUpStep(turned, frontier, bits, parent, done, starts);
					advance(bits.GetNumSet());
				} while (size > before || size > n * n / (12 * edges));
				bits.UpdateSpVec(frontier);
				continue;
			}
			frontier.setNumToInd();
			frontier = EWiseMult(SpMV(A, frontier, buffers), parent, true, int64_t(-1));
			parent.Set(frontier);
			advance(frontier.getnnz());
		}
		delete[] starts;
		return sum;
	}

private:
	double edgesFrom(Frontier &frontier) {
		double total = 0;
		for (SparseVectorLocalIterator<int64_t, int64_t> at(frontier); at.HasNext(); at.Next())
			total += degree.GetLocArr()[at.GetLocIndex()];
		MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
		return total;
	}

	Graph &A, turned;
	const Floats &degree;
	const int64_t n, edges;
	OptBuf<int32_t, int64_t> buffers;
};

void measure(const char *name, int repeats, std::function<double()> run) {
	for (int k = 0; k < repeats; k++) {
		MPI_Barrier(MPI_COMM_WORLD);
		traffic = {};
		double started = MPI_Wtime(), cpu = cpuSeconds(), answer = run();
		double seconds = MPI_Wtime() - started, spent = cpuSeconds() - cpu;
		double costs[] = {spent, spent - traffic.cpu, traffic.sent};
		PMPI_Allreduce(MPI_IN_PLACE, costs, 3, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
		if (rankIn(MPI_COMM_WORLD) == 0)
			printf("%s seconds %g\n%s cpu %g\n%s outside %g\n%s sent %.0f\n%s answer %.17g\n", name, seconds, name, costs[0],
			       name, costs[1], name, costs[2], name, answer);
	}
}

int main(int argc, char **argv) {
	MPI_Init(&argc, &argv);
	if (argc != 5) MPI_Abort(MPI_COMM_WORLD, 2);
	{
		SpParMat<int64_t, bool, SpDCCols<int64_t, bool>> read(MPI_COMM_WORLD);
		read.ParallelReadMM(argv[1], true, maximum<bool>());
		Floats degree(read.getcommgrid());
		read.Reduce(degree, Row, std::plus<double>(), 0.0);
		Graph A = read;
		read.FreeMemory();
		Search search(A, degree);
		measure("rank", atoi(argv[4]), [&] { return pageRank(A, degree, atoi(argv[3])); });
		measure("bfs", atoi(argv[4]), [&] { return search.levelSum(atoll(argv[2])); });
	}
	MPI_Finalize();
}
