package marcxml

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"fusha/marc/internal/notation"
)

// The scanner is our own because encoding/xml is several times too slow, stops
// at the first fault and cannot resume inside a file. It expands no entity that
// a file defines, and so never reads anything beside the file.

type tokenKind uint8

const (
	endOfInput tokenKind = iota // also for markup that the input cuts short
	opening
	closing
	selfClosed
	cdata
	ignored // comments, declarations and processing instructions
)

// token is a piece of markup.
type token struct {
	kind       tokenKind
	start, end int
	// prefix includes its colon.
	prefix, name, attributes string
}

var nameEnd = notation.NewByteSet(" \t\r\n/>:<")

// next finds the first markup of text at or after an offset.
func (t *token) next(text string, from int) {
	skip := 0
	if from >= len(text) || text[from] != '<' {
		skip = strings.IndexByte(text[from:], '<')
	}
	t.kind, t.name, t.start, t.end = endOfInput, "", len(text), len(text)
	if skip < 0 || from+skip+1 >= len(text) {
		return
	}
	t.start = from + skip
	at := t.start + 1
	kind := opening
	switch text[at] {
	case '!', '?':
		t.special(text)
		return
	case '/':
		kind = closing
		at++
	}
	size := nameEnd.Index(text[at:])
	t.prefix = ""
	if at+size < len(text) && text[at+size] == ':' {
		t.prefix = text[at : at+size+1]
		at += size + 1
		size = nameEnd.Index(text[at:])
	}
	end := at + size
	for quote := byte(0); end < len(text) && text[end] != '<' && (quote != 0 || text[end] != '>'); end++ {
		if c := text[end]; c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	switch {
	case end == len(text):
	case text[end] == '<': // a stray "<", or a tag that lost its end
		t.kind, t.name, t.end = opening, "<", end
	default:
		if text[end-1] == '/' && kind == opening {
			kind = selfClosed
		}
		t.kind, t.name, t.attributes, t.end = kind, text[at:at+size], text[at+size:end], end+1
	}
}

func (t *token) special(text string) {
	kind, end := ignored, ">"
	switch rest := text[t.start:]; {
	case strings.HasPrefix(rest, "<!--"):
		end = "-->"
	case strings.HasPrefix(rest, "<![CDATA["):
		kind, end = cdata, "]]>"
	case rest[1] == '?':
		end = "?>"
	}
	if size := strings.Index(text[t.start+2:], end); size >= 0 {
		t.kind, t.end = kind, t.start+2+size+len(end)
	}
}

func (t *token) opens() bool { return t.kind == opening || t.kind == selfClosed }

func (t *token) opensField() bool {
	return t.opens() && (t.name == "datafield" || t.name == "controlfield" || t.name == "leader")
}

// nextAttribute cuts the first attribute off a list. Its name is empty at the end.
func nextAttribute(list string) (name, value, rest string) {
	name, rest, _ = strings.Cut(list, "=")
	if rest != "" && rest[0] <= ' ' {
		rest = strings.TrimSpace(rest)
	}
	if rest == "" || rest[0] != '"' && rest[0] != '\'' {
		return "", "", ""
	}
	value, rest, _ = strings.Cut(rest[1:], rest[:1])
	return strings.TrimSpace(name), value, rest
}

var predefined = map[string]string{"amp": "&", "lt": "<", "gt": ">", "quot": `"`, "apos": "'"}

// unescape resolves references and line ends. It keeps a reference that it does
// not know as text, and returns the first such.
func unescape(text string) (plain, unknown string) {
	text = normaliseLines(text)
	if strings.IndexByte(text, '&') < 0 {
		return text, ""
	}
	const longest = 32
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		out.WriteString(before)
		if !found {
			return out.String(), unknown
		}
		name, _, closed := strings.Cut(after[:min(len(after), longest)], ";")
		if meaning := resolve(name); closed && meaning != "" {
			out.WriteString(meaning)
			text = after[len(name)+1:]
			continue
		}
		if unknown == "" {
			if unknown = "&"; closed && !strings.Contains(name, " ") {
				unknown += name + ";"
			}
		}
		out.WriteByte('&')
		text = after
	}
}

func resolve(name string) string {
	digits, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		return predefined[name]
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	if n, err := strconv.ParseUint(digits, base, 31); err == nil && utf8.ValidRune(rune(n)) {
		return string(rune(n))
	}
	return ""
}

func normaliseLines(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func isSpace(text string) bool {
	for i := range len(text) {
		if text[i] > ' ' {
			return false
		}
	}
	return true
}
