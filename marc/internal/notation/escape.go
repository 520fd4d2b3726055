package notation

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Escapes is a set of names in braces that stand for characters. Beside them,
// {U+000A} stands for any character by its number. Other braces are plain text.
type Escapes map[string]string

// Unescape replaces the escapes in text with their characters.
func (e Escapes) Unescape(text string) string {
	if strings.IndexByte(text, '{') < 0 {
		return text
	}
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		if meaning, size := e.At(text[i:]); size > 0 {
			out.WriteString(meaning)
			i += size - 1
		} else {
			out.WriteByte(text[i])
		}
	}
	return out.String()
}

// At returns the meaning and length of the escape that starts text, if one does.
func (e Escapes) At(text string) (meaning string, size int) {
	const longest = len("{U+10FFFF}")
	if text[0] != '{' {
		return "", 0
	}
	name := text[:strings.IndexByte(text[:min(len(text), longest)], '}')+1]
	if meaning, ok := e[name]; ok {
		return meaning, len(name)
	}
	if len(name) >= len("{U+0000}") && strings.HasPrefix(name, "{U+") {
		if n, err := strconv.ParseUint(name[3:len(name)-1], 16, 31); err == nil && utf8.ValidRune(rune(n)) {
			return string(rune(n)), len(name)
		}
	}
	return "", 0
}

// Append appends the escape for a character.
func (e Escapes) Append(dst []byte, character string) []byte {
	for name, meaning := range e {
		if meaning == character {
			return append(dst, name...)
		}
	}
	r, _ := utf8.DecodeRuneInString(character)
	return fmt.Appendf(dst, "{U+%04X}", r)
}

// ByteSet marks the bytes that need care in some format.
type ByteSet [256]bool

// NewByteSet returns the set of the bytes in members.
func NewByteSet(members string) *ByteSet {
	var set ByteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// Index returns the offset of the first byte of text that is in the set, or len(text).
func (s *ByteSet) Index(text string) int {
	for i := range len(text) {
		if s[text[i]] {
			return i
		}
	}
	return len(text)
}

// Count returns how many bytes of data are in the set.
func (s *ByteSet) Count(data []byte) int {
	count := 0
	for _, b := range data {
		if s[b] {
			count++
		}
	}
	return count
}

// Controls are the ASCII control characters below the space.
const Controls = "\x00\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f"
