package marcjson

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"fusha/marc"
)

// The scanner is our own because encoding/json replaces stray bytes, and does
// not tell where each value stands.

// maxDepth is far above the five levels that a record needs.
const maxDepth = 64

// node is a JSON value. If it is not whole, it holds what was read of it.
type node struct {
	// kind is the first byte: a brace, a bracket, a quote, or else a literal.
	kind     byte
	whole    bool
	span     marc.Span
	text     string
	key      string
	keySpan  marc.Span
	children []node
}

func (n *node) child(key string) *node {
	for i := range n.children {
		if n.children[i].key == key {
			return &n.children[i]
		}
	}
	return nil
}

type scanner struct {
	text string
	at   int
}

// peek passes over white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c != ' ' && c != '\t' && c != '\r' && c != '\n' {
			return c
		}
	}
	return 0
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) value(depth int) node {
	n := node{kind: s.peek()}
	n.span.Start = s.at
	switch {
	case n.kind == '"':
		n.text, n.whole = s.quoted()
	case depth > maxDepth:
	case n.kind == '{' || n.kind == '[':
		n.whole = s.members(&n, depth)
	default:
		s.at = len(s.text) - len(strings.TrimLeft(s.text[s.at:], "+-.0123456789Eaeflnrstu"))
		n.whole = s.at > n.span.Start
	}
	n.span.End = s.at
	return n
}

func (s *scanner) members(n *node, depth int) bool {
	closer := n.kind + 2 // as ASCII has it, for braces and brackets alike
	s.at++
	if s.accept(closer) {
		return true
	}
	for {
		var key node
		if n.kind == '{' {
			if key = s.value(maxDepth + 1); key.kind != '"' || !key.whole || !s.accept(':') {
				return false
			}
		}
		member := s.value(depth + 1)
		member.key, member.keySpan = key.text, key.span
		n.children = append(n.children, member)
		if !member.whole {
			return false
		}
		if !s.accept(',') {
			return s.accept(closer)
		}
	}
}

const (
	escapeLetters  = `"\/bfnrt`
	escapeMeanings = "\"\\/\b\f\n\r\t"
)

func (s *scanner) quoted() (string, bool) {
	var unescaped []byte
	for s.at++; ; {
		size := strings.IndexAny(s.text[s.at:], "\"\\\n")
		if size < 0 || s.text[s.at+size] == '\n' {
			return "", false
		}
		plain := s.text[s.at : s.at+size]
		s.at += size + 1
		if s.text[s.at-1] == '"' {
			return string(unescaped) + plain, true
		}
		unescaped = append(unescaped, plain...)
		if r, ok := s.numbered(); ok {
			unescaped = utf8.AppendRune(unescaped, r)
		} else if s.at == len(s.text) {
			return "", false
		} else if i := strings.IndexByte(escapeLetters, s.text[s.at]); i >= 0 {
			unescaped = append(unescaped, escapeMeanings[i])
			s.at++
		} else {
			return "", false
		}
	}
}

// numbered reads a \u escape, or a surrogate pair of them, from after its backslash.
func (s *scanner) numbered() (rune, bool) {
	unit := func(text string) rune {
		if len(text) >= 5 && text[0] == 'u' {
			if n, err := strconv.ParseUint(text[1:5], 16, 16); err == nil {
				return rune(n)
			}
		}
		return -1
	}
	r, size := unit(s.text[s.at:]), 5
	if utf16.IsSurrogate(r) {
		if r, size = utf16.DecodeRune(r, unit(strings.TrimPrefix(s.text[s.at+5:], `\`))), 11; r == utf8.RuneError || s.text[s.at+5] != '\\' {
			return 0, false
		}
	}
	if r < 0 {
		return 0, false
	}
	s.at += size
	return r, true
}
