package driver

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
)

// findMPI returns one of MPI's commands, which an environment variable may name.
func findMPI(variable, usual string) (string, error) {
	name := cmp.Or(os.Getenv(variable), usual)
	path, err := exec.LookPath(name)
	if err != nil {
		return "", needMPI(fmt.Sprintf("there is no %s command", name), variable)
	}
	return path, nil
}

func needMPI(problem, variable string) error {
	return fmt.Errorf("running on several ranks needs MPI, but %s; install Open MPI or MPICH "+
		"(Debian and Ubuntu: apt install libopenmpi-dev openmpi-bin gcc; macOS: brew install open-mpi; "+
		"a cluster: module load openmpi), or set %s to the command", problem, variable)
}

// mpiSettings returns what makes the go command compile the runtime's link to MPI.
func mpiSettings(ctx context.Context) ([]string, error) {
	compiler, err := findMPI("MPICC", "mpicc")
	if err != nil {
		return nil, err
	}
	probe := interrupt.Command(ctx, compiler, "-E", "-include", "mpi.h", "-x", "c", os.DevNull)
	header, err := probe.Output()
	if err != nil {
		return nil, needMPI(compiler+" cannot compile mpi.h", "MPICC")
	}
	// Go's cache does not see system headers, and would serve one MPI's code to another.
	flags := fmt.Sprintf("CGO_CFLAGS=%s -DBL2GO_MPI_%.8x", cmp.Or(os.Getenv("CGO_CFLAGS"), "-O2"), sha256.Sum256(header))
	return []string{"CGO_ENABLED=1", "CC='" + compiler + "'", "GOFLAGS=-mod=mod -tags=mpi", flags}, nil
}

// oneMachine is how Open MPI 4 and 5 are told to take any number of ranks, to leave each
// its share of the cores, and to add nothing to the program's own error. MPICH needs no telling.
var oneMachine = []string{
	"OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
	"OMPI_MCA_hwloc_base_binding_policy=none", "PRTE_MCA_hwloc_default_binding_policy=none",
	"OMPI_MCA_orte_execute_quiet=1",
}

// launch returns the command that runs a program as that many ranks on this machine.
//
// Arguments and input go round the launcher. It would take a ":" for the start of another
// program, and MPICH's dies of more input than a pipe holds.
func launch(ctx context.Context, launcher string, ranks int, executable string, args []string) (*exec.Cmd, error) {
	script, input := executable+".sh", executable+".input"
	quoted := func(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
	text := `[ "${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-${PMIX_RANK:-0}}}" != 0 ] || exec <` + quoted(input) + "\nexec " + quoted(executable)
	for _, arg := range args {
		text += " " + quoted(arg)
	}
	if err := cmp.Or(os.WriteFile(script, []byte(text), 0o600), exec.Command("mkfifo", input).Run()); err != nil {
		return nil, fmt.Errorf("cannot prepare the ranks' arguments and input: %w", err)
	}
	go func() {
		if pipe, err := os.OpenFile(input, os.O_WRONLY, 0); err == nil {
			io.Copy(pipe, os.Stdin) // a program need not read it all
			pipe.Close()
		}
	}()
	cmd := interrupt.Command(ctx, launcher, "-n", strconv.Itoa(ranks), "sh", script)
	cmd.Env = append(oneMachine[:len(oneMachine):len(oneMachine)], os.Environ()...) // the user's own settings win
	return cmd, nil
}
