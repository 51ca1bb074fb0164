//go:build !linux

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

func writeUnnamed(string, []byte, fs.FileInfo) error { return errors.ErrUnsupported }

func checkFolder(folder string) error {
	probe, err := os.CreateTemp(folder, ".locterm-")
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
