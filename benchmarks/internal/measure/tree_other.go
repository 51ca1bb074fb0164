//go:build !linux

package measure

import (
	"os"
	"os/exec"
	"time"
)

// Without /proc, only time is measured and limited.

func isolate(*exec.Cmd) {}

func sampleTree(int) usage { return usage{} }

func killTree(leader *os.Process) { _ = leader.Kill() }

func largestProcess(*os.ProcessState) int64 { return 0 }

// ChildrenCPU is not measured here.
func ChildrenCPU() time.Duration { return 0 }
