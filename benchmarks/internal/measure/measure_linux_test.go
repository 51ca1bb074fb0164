package measure

import (
	"context"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/prometheus/procfs"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	hogBytes = 64 << 20
	hogCPU   = 200 * time.Millisecond
)

// TestMain lets the test binary play the processes of a tree.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "hog":
		hog()
	case "parent":
		parent()
	default:
		os.Exit(m.Run())
	}
}

// hog takes memory and CPU time, says so, and waits to be killed.
func hog() {
	held, err := syscall.Mmap(-1, 0, hogBytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		panic(err)
	}
	for i := 0; i < len(held); i += os.Getpagesize() {
		held[i] = 1
	}
	for used := (syscall.Rusage{}); time.Duration(used.Utime.Nano()+used.Stime.Nano()) < hogCPU; {
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &used)
	}
	os.Stdout.WriteString("ready")
	time.Sleep(time.Minute)
	runtime.KeepAlive(held)
}

// parent starts two hogs in process groups of their own, as solvers are, and abandons them.
func parent() {
	for range 2 {
		child := exec.Command(os.Args[0], "hog")
		child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		ready, err := child.StdoutPipe()
		if err != nil || child.Start() != nil {
			os.Exit(1)
		}
		os.Stdout.WriteString(strconv.Itoa(child.Process.Pid) + "\n")
		_, _ = ready.Read(make([]byte, 1))
	}
	time.Sleep(20 * sampleInterval)
}

func assertEnded(t *testing.T, pids []byte) {
	t.Helper()
	require.NotEmpty(t, pids)
	for pid := range strings.FieldsSeq(string(pids)) {
		number, err := strconv.Atoi(pid)
		require.NoError(t, err)
		assert.Eventually(t, func() bool {
			process, err := procfs.NewProc(number)
			if err != nil {
				return true
			}
			stat, err := process.Stat()
			return err != nil || stat.State == "Z"
		}, 10*time.Second, 10*time.Millisecond, "process %d lives on", number)
	}
}

func TestTheWholeTreeIsMeasuredAndEnded(t *testing.T) {
	t.Parallel()
	report, err := Run(t.Context(), Command{Args: []string{os.Args[0], "parent"}, Time: time.Minute})
	require.NoError(t, err)
	require.NoError(t, report.Failure)
	assert.GreaterOrEqual(t, report.PeakMemory, int64(2*hogBytes))
	assert.Greater(t, report.CPU, hogCPU*3/2)
	assertEnded(t, report.Stdout)
}

func TestMemoryLimitCountsChildren(t *testing.T) {
	t.Parallel()
	report, err := Run(t.Context(), Command{Args: []string{os.Args[0], "parent"}, Time: time.Minute, Memory: 2 * hogBytes})
	require.NoError(t, err)
	assert.ErrorIs(t, report.Failure, ErrMemory)
	assertEnded(t, report.Stdout)
}

func TestTimeLimit(t *testing.T) {
	t.Parallel()
	report, err := Run(t.Context(), Command{Args: []string{"sh", "-c", "trap '' TERM; sleep 60"}, Time: 50 * time.Millisecond})
	require.NoError(t, err)
	assert.ErrorIs(t, report.Failure, ErrTime)
	assert.Less(t, report.Wall, 30*time.Second)
}

func TestOutputAndExitStatus(t *testing.T) {
	t.Parallel()
	report, err := Run(t.Context(), Command{Args: []string{"sh", "-c", "cat; echo bad >&2; exit 3"}, Stdin: "good", Time: time.Minute})
	require.NoError(t, err)
	assert.EqualError(t, report.Failure, "exit status 3")
	assert.Equal(t, "good", string(report.Stdout))
	assert.Equal(t, "bad\n", string(report.Stderr))
}

func TestAnInterruptedCommandIsNotMeasured(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err := Run(ctx, Command{Args: []string{"sleep", "60"}, Time: time.Minute})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}
