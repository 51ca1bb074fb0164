//go:build !linux

package solve

import (
	"os"
	"os/exec"
)

// Outside Linux a child ends on cancellation only, and only the formula's size bounds its memory.

func tieToParent(*exec.Cmd)                            {}
func guardWrapper(*exec.Cmd, backend) (dismiss func()) { return func() {} }
func killDescendants(*os.Process)                      {}
func limitMemory(*os.Process, int64)                   {}
