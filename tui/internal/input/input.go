// Package input stands between the terminal and Bubble Tea, whose decoder needs
// every key whole in one read, loses bytes of a paste, and ignores a hang-up.
package input

import (
	"bytes"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
)

// The messages that a Reader sends beside the keys that it lets through.
type (
	// Paste is a bracketed paste, byte for byte.
	Paste string
	// Burst is text, Tab and Enter that came all at once: fast typing, or a paste without brackets.
	Burst string
	// NotUTF8 says that a letter came in some code page, and was taken as Latin-1.
	NotUTF8 struct{}
	// HangUp says that the terminal is gone.
	HangUp struct{}
)

const (
	esc        = 0x1b
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
	// maxPaste bounds the memory for a paste that never ends.
	maxPaste = 8 << 20
)

// How long to wait for the rest of something.
var (
	escapeWait   = 50 * time.Millisecond
	sequenceWait = 500 * time.Millisecond
	pasteWait    = 2 * time.Second
	burstWait    = 10 * time.Millisecond
)

// aliases are sequences that Bubble Tea does not know, and what they mean.
var aliases = map[string]string{
	"\x1bOH": "\x1b[H", "\x1bOF": "\x1b[F", "\x1bOM": "\r", "\x1bOY": "\x1b[21~",
	"\x1bOc": "\x1b[1;5C", "\x1bOd": "\x1b[1;5D", "\x1b[3;5~": "\x1b[3~", "\x1b[3;2~": "\x1b[3~",
	"\x1b[[A": "\x1bOP", "\x1b[M": "", "\x1b[I": "", "\x1b[O": "",
}

// Reader gives Bubble Tea one key a read.
type Reader struct {
	send    func(tea.Msg)
	chunks  chan []byte
	pending []byte
	// escapedAt is when a lone Escape was last let through, until more comes.
	escapedAt time.Time
	afterCR   bool
}

// NewReader starts reading a terminal. Send must deliver a message before it returns.
func NewReader(terminal io.Reader, send func(tea.Msg)) *Reader {
	r := &Reader{send: send, chunks: make(chan []byte, 16)}
	go func() {
		defer close(r.chunks)
		for buf := make([]byte, 4096); ; {
			n, err := terminal.Read(buf)
			if n > 0 {
				r.chunks <- bytes.Clone(buf[:n])
			}
			if err != nil {
				return
			}
		}
	}()
	return r
}

// more waits for further bytes, and reports whether any came.
func (r *Reader) more(wait time.Duration) bool {
	select {
	case chunk, open := <-r.chunks:
		r.pending = append(r.pending, chunk...)
		return open
	case <-time.After(wait):
		return false
	}
}

func (r *Reader) take(n int) string {
	taken := string(r.pending[:n])
	r.pending = r.pending[n:]
	return taken
}

func (r *Reader) Read(buf []byte) (int, error) {
	for {
		if len(r.pending) == 0 {
			var open bool
			if r.pending, open = <-r.chunks; !open {
				r.send(HangUp{})
				return 0, io.EOF
			}
		}
		if key := r.next(); key != "" {
			return copy(buf, key), nil
		}
	}
}

// next takes one thing off the pending bytes, and returns it if it is for Bubble Tea.
func (r *Reader) next() string {
	first, afterCR, late := r.pending[0], r.afterCR, time.Since(r.escapedAt) < sequenceWait
	r.afterCR, r.escapedAt = false, time.Time{}
	switch {
	case afterCR && (first == '\n' || first == 0):
		r.take(1)
		return ""
	case first == esc:
		return r.sequence()
	case late && r.isLateKey():
		r.pending = append([]byte{esc}, r.pending...)
		return r.sequence()
	case !isText(first):
		return r.take(1)
	}
	return r.text()
}

func isText(b byte) bool { return b >= ' ' && b != 0x7f || b == '\r' || b == '\n' || b == '\t' }

// isLateKey reports whether the bytes are the rest of a key whose Escape came too long before them.
func (r *Reader) isLateKey() bool {
	for {
		rest := string(r.pending)
		for _, key := range strings.Fields("[A [B [C [D [H [F [Z OA OB OC OD OH OF OP OQ [1~ [3~ [4~ [5~ [6~ [11~ [12~ [21~ [1;5C [1;5D") {
			if rest == key {
				return true
			}
		}
		if rest[0] != '[' || len(rest) > 4 || strings.Trim(rest[1:], "0123456;") != "" || !r.more(sequenceWait) {
			return false
		}
	}
}

func (r *Reader) text() string {
	const longBurst = 64
	size := 0
	for {
		for size < len(r.pending) && isText(r.pending[size]) {
			size++
		}
		start := size - 1
		for start > 0 && start > size-utf8.UTFMax && !utf8.RuneStart(r.pending[start]) {
			start--
		}
		whole := utf8.FullRune(r.pending[start:size])
		if size < len(r.pending) || size > maxPaste || whole && (size < longBurst || !r.more(burstWait)) || !whole && !r.more(sequenceWait) {
			break
		}
	}
	text := r.decode(r.take(size))
	r.afterCR = strings.HasSuffix(text, "\r")
	if text = strings.NewReplacer("\r\n", "\r", "\n", "\r").Replace(text); len(text) == 1 {
		return text
	}
	r.send(Burst(text))
	return ""
}

func (r *Reader) decode(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	r.send(NotUTF8{})
	var out []rune
	for i, c := range text {
		if _, size := utf8.DecodeRuneInString(text[i:]); size == 1 {
			c = rune(text[i])
		}
		out = append(out, c)
	}
	return string(out)
}

func (r *Reader) sequence() string {
	if len(r.pending) == 1 && !r.more(escapeWait) {
		r.escapedAt = time.Now()
		return r.take(1)
	}
	size := sequenceSize(r.pending)
	for size == 0 && r.more(sequenceWait) {
		size = sequenceSize(r.pending)
	}
	sequence := r.take(max(1, size))
	if alias, ok := aliases[sequence]; ok {
		return alias
	}
	switch {
	case sequence == pasteStart:
		r.paste()
	case len(sequence) == 1 || sequence[1] == '[' && !strings.Contains(sequence, "<"):
		return sequence
	case sequence[1] == 'O' && strings.ContainsAny(sequence[2:], "ABCDPQRS"):
		return sequence
	case sequence[1] == 'O' && sequence[2] >= 'j' && sequence[2] <= 'y':
		return string(rune(sequence[2] - 'p' + '0')) // the keypad in application mode
	}
	return ""
}

// sequenceSize returns the length of the escape sequence that starts data: 1 if
// the Escape stands alone, and 0 if more is needed to tell.
func sequenceSize(data []byte) int {
	const longest = 128
	for i := 2; i < min(len(data), longest); i++ {
		switch c := data[i]; data[1] {
		case 'O':
			if c < '@' || c > '~' {
				return 1
			}
			return 3
		case '[':
			if c < ' ' || c > '~' {
				return 1
			}
			// The Linux console's function keys have a second bracket.
			if c >= '@' && (c != '[' || i > 2) || c == '$' && i == 3 {
				return i + 1
			}
		case ']', 'P': // a terminal's answer to some query
			if c == '\a' || c == '\\' && data[i-1] == esc {
				return i + 1
			}
		}
	}
	if len(data) >= longest || strings.IndexByte("O[]P", data[1]) < 0 {
		return 1
	}
	return 0
}

func (r *Reader) paste() {
	for searched := 0; ; {
		if end := bytes.Index(r.pending[searched:], []byte(pasteEnd)); end >= 0 {
			r.send(Paste(r.take(searched + end)))
			r.take(len(pasteEnd))
			return
		}
		searched = max(0, len(r.pending)-len(pasteEnd))
		if len(r.pending) > maxPaste || !r.more(pasteWait) {
			r.send(Paste(r.take(len(r.pending))))
			return
		}
	}
}
