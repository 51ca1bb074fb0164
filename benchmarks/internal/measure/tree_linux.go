package measure

import (
	"os"
	"os/exec"
	"syscall"
	"time"

	"github.com/prometheus/procfs"
	"golang.org/x/sys/unix"
)

const (
	// forkedNoExec is the kernel's PF_FORKNOEXEC.
	forkedNoExec = 0x40
	// clockTick is the unit of times in /proc.
	clockTick = 10 * time.Millisecond
)

// isolate gives the command a session of its own. Solvers leave their parent's process group but
// stay in its session, which thus names the tree.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error {
		killTree(cmd.Process)
		return nil
	}
}

func members(leader int) []procfs.Proc {
	all, _ := procfs.AllProcs() // Without /proc, the kernel's account of the leader is all there is.
	var found []procfs.Proc
	for _, process := range all {
		if session, err := unix.Getsid(process.PID); err == nil && session == leader {
			found = append(found, process)
		}
	}
	return found
}

func sampleTree(leader int) (sum usage) {
	for _, process := range members(leader) {
		stat, err := process.Stat()
		if err != nil {
			continue // It has just ended.
		}
		// Between vfork and exec, a child shows its parent's memory as its own.
		if stat.PPID != leader || stat.Flags&forkedNoExec == 0 {
			sum.memory += int64(stat.ResidentMemory())
		}
		sum.cpu += time.Duration(int(stat.UTime+stat.STime)+stat.CUTime+stat.CSTime) * clockTick
	}
	return sum
}

func killTree(leader *os.Process) {
	_ = leader.Kill() // It may have ended, like each of the others.
	for _, process := range members(leader.Pid) {
		_ = unix.Kill(process.PID, unix.SIGKILL)
	}
}

func largestProcess(state *os.ProcessState) int64 {
	if account, ok := state.SysUsage().(*syscall.Rusage); ok {
		return 1024 * int64(account.Maxrss) //nolint:unconvert // Maxrss has 32 bits on some machines.
	}
	return 0
}

// ChildrenCPU returns the CPU time of all children that this process has waited for.
func ChildrenCPU() time.Duration {
	var account unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_CHILDREN, &account) // It fails only for bad arguments.
	return time.Duration(account.Utime.Nano() + account.Stime.Nano())
}
