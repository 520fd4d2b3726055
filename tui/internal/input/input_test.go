package input

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// decode returns what Bubble Tea and the model would get from reads of the terminal.
// A read that is "pause" stands for a wait longer than an Escape's.
func decode(reads ...string) (got []string) {
	from, to := io.Pipe()
	go func() {
		defer to.Close()
		for _, read := range reads {
			if read == "pause" {
				time.Sleep(3 * escapeWait)
			} else {
				_, _ = io.WriteString(to, read)
			}
		}
	}()
	r := NewReader(from, func(msg tea.Msg) { got = append(got, strings.TrimPrefix(fmt.Sprintf("%T(%v)", msg, msg), "input.")) })
	for buf := make([]byte, 256); ; {
		n, err := r.Read(buf)
		if err != nil {
			return got
		}
		got = append(got, string(buf[:n]))
	}
}

func TestReads(t *testing.T) {
	long := strings.Repeat("x", 256)
	for want, reads := range map[string][]string{
		"\x1b[A":                    {"\x1b", "[", "A"},
		"\x1b \x1b[B":               {"\x1b", "pause", "[", "B"},
		"\x1b[1;5C":                 {"\x1b[1", "pause", ";5C"},
		"Burst(日)":                  {"\xe6", "\x97", "pause", "\xa5"},
		"\x1b[H \x1b[F \x1bOP 5":    {"\x1bOH\x1bOF\x1b[[A\x1bOu"},
		"\x1b[1~ \x1b[11~ \b":       {"\x1b[1~\x1b[11~\b"},
		"\x1b x":                    {"\x1bx"},
		"\x1b \x1b":                 {"\x1b\x1b"},
		"a":                         {"\x1b]11;rgb:0000/", "pause", "0000/0000\x1b\\a"},
		"Burst(a\rb\rc) \x13":       {"a\r\nb\nc\x13"},
		"\r z":                      {"\r", "\nz"},
		"Burst(" + long + ")":       {long},
		"Paste(a\x13\xff\uFFFD) b":  {"\x1b[200~a\x13\xff", "\uFFFD\x1b[20", "1~b"},
		"Paste(never ends)":         {"\x1b[200~never ends"},
		"NotUTF8({}) Burst(një dy)": {"nj\xeb dy"},
	} {
		if got := strings.Join(decode(reads...), " "); got != want+" HangUp({})" {
			t.Errorf("%q gives %q, want %q", reads, got, want)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add("a\x1b[200~b\x1b[201~\x1bO", "P\x1b]x\a\xc3")
	f.Fuzz(func(t *testing.T, first, second string) {
		got := decode(first, second)
		if got[len(got)-1] != "HangUp({})" {
			t.Fatalf("the end is not reported: %q", got)
		}
	})
}
