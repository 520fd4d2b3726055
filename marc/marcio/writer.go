package marcio

import (
	"io"

	"fusha/marc"
	"fusha/marc/internal/layout"
	"fusha/marc/internal/safefile"
)

// Writer writes a new file in UTF-8.
type Writer struct {
	output  io.Writer
	format  *layout.Format
	buf     []byte
	written int
}

// NewWriter starts a file in a format.
func NewWriter(w io.Writer, format Format) (*Writer, error) {
	f, err := layout.Named(string(format))
	if err == nil {
		_, err = io.WriteString(w, f.Head)
	}
	if err != nil {
		return nil, err
	}
	return &Writer{output: w, format: f}, nil
}

// Write writes one record. If the format cannot hold it, nothing is written,
// the error is a *[marc.Fault], and the Writer can go on. Only line format
// keeps comments.
func (w *Writer) Write(rec *marc.Record) error {
	var err error
	if w.buf, err = w.format.Append(w.buf[:0], rec, w.written+1); err != nil {
		return err
	}
	w.written++
	_, err = w.output.Write(append(w.buf, w.format.After...))
	return err
}

// Close ends the file. It does not close what the Writer writes to.
func (w *Writer) Close() error {
	_, err := io.WriteString(w.output, w.format.Tail)
	return err
}

// WriteFile creates or replaces a file with what write writes. The file keeps
// its owner, permissions and links, and is untouched if write or the disk
// fails. Write may read from the file that it replaces.
func WriteFile(path string, write func(io.Writer) error) error {
	file, err := safefile.Replace(path, safefile.Content{Write: write})
	if err != nil {
		return err
	}
	return file.Close()
}
