// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2/maybe"
)

// newFileMode is narrowed by the umask.
const newFileMode = 0o666

// Write replaces the file at path by what render writes. If render fails, the file stays as it was.
// A device or a pipe is written to, and a symbolic link is followed.
func Write(path string, render func(io.Writer) error) error {
	var content bytes.Buffer
	if err := render(&content); err != nil {
		return err
	}
	return describe(path, write(path, content.Bytes()))
}

func write(path string, content []byte) error {
	old, err := os.Stat(path)
	if err == nil {
		if stream := standardStream(old); stream != nil {
			_, err := stream.Write(content)
			return err
		}
		if !old.Mode().IsRegular() {
			return os.WriteFile(path, content, newFileMode)
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	if err := writeUnnamed(path, content, old); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return maybe.WriteFile(path, content, newFileMode)
}

// standardStream finds the stream behind a path such as /dev/stdout, whose file must not be replaced.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, file) {
			return stream
		}
	}
	return nil
}

// Check reports why Write would fail, so that the user hears of it before a long computation.
func Check(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return describe(path, errors.New("it is a directory"))
	case err == nil && (!info.Mode().IsRegular() || standardStream(info) != nil):
		return nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return describe(path, err)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return describe(path, checkFolder(filepath.Dir(target)))
	}
	return describe(path, checkFolder(filepath.Dir(path)))
}

// describe names the user's path in place of a folder or a temporary name.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
