package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// writeUnnamed fills a file that has no name yet, so that not even SIGKILL leaves a partial one.
// Not every file system has such files.
func writeUnnamed(path string, content []byte, old fs.FileInfo) error {
	folder := filepath.Dir(path)
	file, err := os.OpenFile(folder, os.O_WRONLY|unix.O_TMPFILE, newFileMode)
	if err != nil {
		return errors.ErrUnsupported
	}
	defer file.Close()
	if old != nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(content); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	link := func(name string) error {
		return unix.Linkat(unix.AT_FDCWD, "/proc/self/fd/"+strconv.Itoa(int(file.Fd())), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
	}
	if link(path) == nil {
		return nil
	}
	// A link cannot replace a file, so the finished file has a second name between two system calls.
	temporary := filepath.Join(folder, ".locterm-"+rand.Text())
	if link(temporary) != nil {
		return errors.ErrUnsupported
	}
	if err := os.Rename(temporary, path); err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}

func checkFolder(folder string) error { return unix.Access(folder, unix.W_OK|unix.X_OK) }
