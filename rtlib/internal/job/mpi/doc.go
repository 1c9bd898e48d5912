// Package mpi links the ranks of a job through the MPI library, by standard calls only.
//
// It is the runtime's one use of cgo. It is built only with the tag mpi, by MPI's own C
// compiler, and is in no copy of the runtime but the one for bl2go's -mpi and -np.
// Importing it makes the program a rank.
//
// Every call is of the non-blocking kind, and is followed by one loop that waits. So a
// rank can give up its core while it waits, hear that another has failed, and lose patience.
// A thread of its own starts and ends MPI, and shows the other ranks that this one is alive.
package mpi
