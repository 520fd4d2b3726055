package tui

import (
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// eagerScreen paints the first frame as soon as Bubble Tea has cleared the
// screen, rather than at its renderer's first tick, which paints it again.
type eagerScreen struct {
	*os.File
	frame string
}

// WriteString is how the renderer sends each control sequence of its set-up.
func (s *eagerScreen) WriteString(text string) (int, error) {
	n, err := s.File.WriteString(text)
	if text == ansi.CursorHomePosition && s.frame != "" {
		_, _ = io.WriteString(s.File, strings.ReplaceAll(s.frame, "\n", "\r\n")) // the renderer's own paint follows
		s.frame = ""
	}
	return n, err
}
