// Preloaded into a rank, this says how MPI was ended, and makes the machine seem to have 64 cores.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <mpi.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static pthread_t starter;
static int started;

static void say(const char *what) {
	FILE *log = fopen("spy.log", "a");
	fprintf(log, "%s\n", what);
	fclose(log);
}

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
	int result = PMPI_Init_thread(argc, argv, required, provided);
	starter = pthread_self();
	started = 1;
	return result;
}

int MPI_Finalize(void) {
	say(pthread_equal(starter, pthread_self()) ? "finalised" : "on-another-thread");
	return PMPI_Finalize();
}

int MPI_Abort(MPI_Comm comm, int status) {
	say("aborted");
	return PMPI_Abort(comm, status);
}

long sysconf(int name) {
	long (*real)(int) = dlsym(RTLD_NEXT, "sysconf");
	return started && name == _SC_NPROCESSORS_ONLN ? 64 : real(name);
}
