package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// patience is far beyond any wait in these tests, even on a loaded machine, and far below a hung solver's sleep.
const patience = 30 * time.Second

const needsSolver = "../../examples/paper/s-flat.ari"

// process is a run of locterm with a folder of its own, which is also its place for temporary files.
type process struct {
	*exec.Cmd
	folder         string
	stdout, stderr bytes.Buffer
}

func newProcess(t *testing.T, args ...string) *process {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, "locterm", args...), folder: t.TempDir()}
	p.Dir, p.Stdout, p.Stderr = p.folder, &p.stdout, &p.stderr
	p.Env = append(os.Environ(), "TMPDIR="+p.folder, "TERM=xterm", "GORACE=atexit_sleep_ms=0")
	return p
}

// hangingSolver returns a solver that runs script, and the file in which script notes process ids.
func hangingSolver(t *testing.T, script string) (solver, pids string) {
	folder := t.TempDir()
	solver, pids = filepath.Join(folder, "solver"), filepath.Join(folder, "pids")
	require.NoError(t, os.WriteFile(solver, fmt.Appendf(nil, "#!/bin/sh\nread header\npids='%s'\n%s\n", pids, script), 0o700))
	return solver, pids
}

func listed(path string) []string {
	text, _ := os.ReadFile(path) // it is missing until a solver has started
	return strings.Fields(string(text))
}

func isRunning(pid string) bool {
	status, err := os.ReadFile("/proc/" + pid + "/status")
	return err == nil && !bytes.Contains(status, []byte("zombie"))
}

func TestNothingOutlivesASignal(t *testing.T) {
	const direct, wrapped = `echo $$ >>"$pids"; exec sleep 100`, `sleep 100 & echo $! >>"$pids"; wait`
	for name, c := range map[string]struct {
		signal   syscall.Signal
		script   string
		status   int
		launcher string
	}{
		"Ctrl-C":                    {syscall.SIGINT, direct, 130, ""},
		"Ctrl-C, a wrapper":         {syscall.SIGINT, wrapped, 130, ""},
		"SIGKILL, a wrapper":        {syscall.SIGKILL, wrapped, -1, ""},
		"SIGKILL, a binary wrapper": {syscall.SIGKILL, wrapped, -1, "/bin/sh "},
		"SIGTERM":                   {syscall.SIGTERM, direct, 143, ""},
		"SIGKILL":                   {syscall.SIGKILL, direct, -1, ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solver, pids := hangingSolver(t, c.script)
			p := newProcess(t, "prove", "--methods=paper", "--solver", c.launcher+solver, "--proof=proof.json", absolute(t, needsSolver))
			require.NoError(t, p.Start())
			require.Eventually(t, func() bool { return len(listed(pids)) > 0 }, patience, time.Millisecond)
			require.NoError(t, p.Process.Signal(c.signal))
			require.Error(t, p.Wait())

			assert.Equal(t, c.status, p.ProcessState.ExitCode())
			assert.Equal(t, c.signal != syscall.SIGKILL, strings.HasPrefix(p.stdout.String(), "MAYBE\n"))
			for _, pid := range listed(pids) {
				assert.Eventually(t, func() bool { return !isRunning(pid) }, patience, time.Millisecond)
			}
			left, err := os.ReadDir(p.folder)
			require.NoError(t, err)
			assert.Empty(t, left)
		})
	}
}

func pipe(t *testing.T) (r, w *os.File) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { r.Close(); w.Close() })
	return r, w
}

func TestTimeLimitHoldsWhileReading(t *testing.T) {
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"prove", "-"}, 0, "MAYBE\n"},
		{[]string{"prove", "--json", "-"}, 0, `{"version":1,"answer":"MAYBE"`},
		{[]string{"check", absolute(t, needsSolver), "-"}, 1, "rejected: the check did not end in time"},
	} {
		p := newProcess(t, append(c.args, "--timeout=100ms")...)
		p.Stdin, _ = pipe(t) // nothing is ever written
		require.NoError(t, p.Start())
		_ = p.Wait() // the status says more
		assert.Equal(t, c.status, p.ProcessState.ExitCode())
		assert.True(t, strings.HasPrefix(p.stdout.String(), c.want), p.stdout.String())
	}
}

func TestClosedPipeIsNoError(t *testing.T) {
	problem := absolute(t, "../../format/testdata/typed/plus.trs")
	for _, args := range [][]string{{"convert", problem}, {"methods"}, {problem, "--proof=proof.json"}} {
		p := newProcess(t, args...)
		r, w := pipe(t)
		require.NoError(t, r.Close())
		p.Stdout = w
		require.NoError(t, p.Run())
		assert.Empty(t, p.stderr.String())
		if args[0] == problem {
			assert.FileExists(t, filepath.Join(p.folder, "proof.json"))
		}
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	for _, args := range [][]string{{"prove", "--proof=/dev/full"}, {"convert", "--output=/dev/full"}} {
		p := newProcess(t, append(args, absolute(t, "../../format/testdata/typed/plus.trs"))...)
		require.Error(t, p.Run())
		assert.Equal(t, exitFailure, p.ProcessState.ExitCode())
		assert.Contains(t, p.stderr.String(), "cannot write /dev/full: no space left")
	}
}

func TestProgressShowsOnATerminal(t *testing.T) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	defer screen.Close()
	require.NoError(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	require.NoError(t, err)
	tty, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)

	cmd := newRootCommand()
	cmd.SetErr(tty)
	status := newStatusLine(cmd)
	status.updated = time.Time{}
	status.show("trying %s", "\x1b")
	status.close()
	status.log("too late")
	require.NoError(t, tty.Close())
	var shown bytes.Buffer
	_, _ = shown.ReadFrom(screen) // a terminal ends in an error
	assert.Regexp(t, `^\r[0-9.]+ s: trying \\x1b\x1b\[K\r\x1b\[K$`, shown.String())
}
