package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/locterm/locterm/internal/terminal"
)

// statusInterval also keeps a quick run from showing any progress.
const statusInterval = 200 * time.Millisecond

// statusLine shows progress on standard error, if that is a terminal. It is safe for concurrent use.
type statusLine struct {
	out   io.Writer
	width int // 0 if there is no terminal

	mutex           sync.Mutex
	updated         time.Time
	visible, closed bool
}

func newStatusLine(cmd *cobra.Command) *statusLine {
	s := &statusLine{out: cmd.ErrOrStderr(), updated: time.Now()}
	if file, ok := s.out.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			const assumedWidth = 80 // some terminals report none
			s.width = cmp.Or(width, assumedWidth)
		}
	}
	return s
}

// show replaces the line, unless it is still fresh.
func (s *statusLine) show(format string, args ...any) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.width == 0 || s.closed || time.Since(s.updated) < statusInterval {
		return
	}
	text := fmt.Sprintf("%.1f s: ", time.Since(started).Seconds()) + terminal.Safe(fmt.Sprintf(format, args...))
	fmt.Fprintf(s.out, "\r%.*s\x1b[K", s.width-1, text)
	s.updated, s.visible = time.Now(), true
}

// interrupt takes the line away while print writes lines that stay.
func (s *statusLine) interrupt(print func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.visible {
		fmt.Fprint(s.out, "\r\x1b[K")
		s.visible = false
	}
	if !s.closed {
		print()
	}
}

// log writes a line that stays, with or without a terminal.
func (s *statusLine) log(line string) {
	s.interrupt(func() { fmt.Fprintln(s.out, terminal.Safe(line)) })
}

// close takes the line away for good.
func (s *statusLine) close() { s.interrupt(func() { s.closed = true }) }
