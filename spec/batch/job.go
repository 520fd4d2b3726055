// Package batch holds the commands that need no terminal: check, convert,
// explain, grep and fix. Results go to Stdout, and notices to Stderr.
package batch

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/x/term"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/spec"
)

// Job is what every command needs. A file named "-" is Stdin.
type Job struct {
	Schema   *spec.Schema
	Language *i18n.Language
	Input    marcio.Options
	Stdin    io.Reader
	Stdout   io.Writer
	Stderr   io.Writer
}

// Outcome is how a command ended, and the program's exit code.
type Outcome int

const (
	// Done means that no error was found. There may be warnings.
	Done Outcome = iota
	// Faulty means that errors were found, something was lost in converting, or nothing matched.
	Faulty
	// Failed means that the job could not be done.
	Failed
)

// Fail says on Stderr why a job cannot be done.
func (j Job) Fail(err error) Outcome {
	j.note(i18n.T("fusha: %s", err))
	return Failed
}

func (j Job) failOn(path string, err error) Outcome { return j.Fail(i18n.T("%s: %s", path, err)) }

func (j Job) say(text i18n.Text) string { return marc.Printable(j.Language.Say(text)) }

func (j Job) note(text i18n.Text) { fmt.Fprintln(j.Stderr, j.say(text)) }

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

// source is a file being read.
type source struct {
	*marcio.Reader
	*progress
	file io.Closer
}

func (s *source) close() {
	s.clear()
	s.file.Close()
}

func (j Job) open(path string) (*source, error) {
	input, size := io.NopCloser(j.Stdin), int64(0)
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		if info, err := file.Stat(); err == nil {
			size = info.Size()
		}
		input = file
	}
	s := &source{progress: j.newProgress(path), file: input}
	j.Input.ReuseMemory = true // no command keeps a record
	var err error
	if s.Reader, err = marcio.NewReader(s.watch(input, size), j.Input); err != nil {
		s.close()
		return nil, err
	}
	for _, notice := range s.Notices() {
		j.note(i18n.T("%s: %s", path, notice))
	}
	return s, nil
}

// records returns Stdout for writing whole records to. On a terminal their
// control characters become visible, as they do in every message.
func (j Job) records(p *progress) io.Writer {
	if !isTerminal(j.Stdout) {
		return j.Stdout
	}
	return writerFunc(func(data []byte) (int, error) {
		p.clear()
		_, err := io.WriteString(j.Stdout, printableLines(string(data)))
		return len(data), err
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

// printableLines is [marc.Printable], except that line ends and tabs remain.
func printableLines(text string) string {
	var out strings.Builder
	for text = strings.ReplaceAll(text, "\r\n", "\n"); ; {
		end := strings.IndexAny(text, "\n\t")
		if end < 0 {
			return out.String() + marc.Printable(text)
		}
		out.WriteString(marc.Printable(text[:end]))
		out.WriteByte(text[end])
		text = text[end+1:]
	}
}
