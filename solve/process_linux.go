package solve

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

// tieToParent has the kernel kill the child when we die. Its own process group lets us
// also end what a wrapper starts.
func tieToParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error {
		killDescendants(cmd.Process)
		return nil
	}
}

// killDescendants ends the child's process group, which may be gone already.
func killDescendants(child *os.Process) { _ = syscall.Kill(-child.Pid, syscall.SIGKILL) }

// guardWrapper sees to it that what a wrapper starts dies with us too: the kernel's signal
// reaches only the wrapper. A shell joins the wrapper's process group, waits for the end of a pipe
// that only we hold, and then ends that group. The listed solvers start nothing, and are spared the cost.
func guardWrapper(wrapper *exec.Cmd, b backend) (dismiss func()) {
	if !b.unlisted && !isScript(wrapper.Path) {
		return func() {}
	}
	guard := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0")
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: wrapper.Process.Pid}
	pipe, err := guard.StdinPipe()
	if err != nil || guard.Start() != nil {
		return func() {}
	}
	return func() {
		pipe.Close()
		_ = guard.Wait() // It always ends by a signal.
	}
}

func isScript(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var magic [2]byte
	_, err = file.Read(magic[:])
	return err == nil && string(magic[:]) == "#!"
}

// runtimeReserve is address space that a solver's runtime maps at its start and hardly touches.
const runtimeReserve = 96 << 20

// limitMemory is in time although the child runs, since it has not got its formula yet.
// It fails only if the child has ended or has a lower limit.
func limitMemory(child *os.Process, bytes int64) {
	limit := uint64(bytes) + runtimeReserve
	_ = unix.Prlimit(child.Pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: limit, Max: limit}, nil)
}
