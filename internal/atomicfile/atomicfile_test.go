//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func contents(t *testing.T, folder string) map[string]string {
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		require.NoError(t, err)
		files[entry.Name()] = string(text)
	}
	return files
}

func TestFileAppearsWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	require.NoError(t, Check(path))
	require.ErrorIs(t, Write(path, writing("half", io.ErrShortWrite)), io.ErrShortWrite)
	assert.Empty(t, contents(t, folder))

	require.NoError(t, Write(path, writing("old", nil)))
	require.Error(t, Write(path, writing("half", io.ErrShortWrite)))
	assert.Equal(t, map[string]string{"file": "old"}, contents(t, folder))
}

func TestReplacingKeepsLinksAndMode(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	require.NoError(t, os.Symlink("file", link))
	require.NoError(t, Write(link, writing("new", nil)))
	assert.Equal(t, map[string]string{"file": "new", "link": "new"}, contents(t, folder))
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestCheck(t *testing.T) {
	folder := t.TempDir()
	assert.ErrorContains(t, Check(folder), "it is a directory")
	assert.ErrorIs(t, Check(filepath.Join(folder, "missing/file")), fs.ErrNotExist)
	assert.ErrorIs(t, Write(filepath.Join(folder, "missing/file"), writing("", nil)), fs.ErrNotExist)
	assert.NoError(t, Check(os.DevNull))
}
