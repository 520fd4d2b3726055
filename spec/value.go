package spec

import (
	"strings"
	"unicode/utf8"

	"fusha/marc"
	"fusha/marc/i18n"
)

// subject is the part of a field that a value stands in.
type subject struct {
	// prefix is "$" before a code, or else a tag, perhaps with a position.
	prefix, label string
	subfield      int
	code          string
}

func (d *subfieldDef) subject(at int) subject { return subject{"$", d.Label, at, d.code} }

func (s subject) name() i18n.Text {
	name := s.prefix
	if s.prefix == "$" {
		name += s.code
	}
	if s.label == "" {
		return i18n.T("%s", name)
	}
	return i18n.T("%s (%s)", name, i18n.Phrase(s.label))
}

// list names the codes for a message, if they are few enough.
func (l *codeList) list() i18n.Text {
	const most = 16
	var codes []string
	for _, code := range l.keys {
		if !l.values[code].Deprecated {
			codes = append(codes, strings.ReplaceAll(code, marc.Blank, "#"))
		}
	}
	if len(codes) > most {
		codes = append(codes[:most], "…")
	}
	if l.values[marc.Blank] != nil {
		return i18n.T("%s (# is a blank)", strings.Join(codes, " "))
	}
	return i18n.T("%s", strings.Join(codes, " "))
}

// accepts reports whether a value passes everything but its positions without a word.
func (v *valueDef) accepts(value string) bool {
	var quiet checker
	quiet.at = -1
	quiet.wholeValue(v, subject{subfield: -1}, value, false)
	return len(quiet.findings) == 0
}

func (c *checker) value(v *valueDef, s subject, value string) {
	if v == nil {
		return
	}
	if c.wholeValue(v, s, value, true); v.positions == nil {
		return
	}
	characters := []rune(value)
	for _, p := range v.positions {
		inner := subject{s.prefix + s.code + "/" + p.name, p.value.label, s.subfield, s.code}
		if p.end > len(characters) {
			c.add(invalidPosition, Error, s.subfield, s.code, i18n.T("%s is missing: the value has only %d characters.", inner.name(), len(characters)))
			return
		}
		part := string(characters[p.start:p.end])
		c.wholeValue(p.value, inner, part, false)
		if flags := p.value.flags; flags != nil && flags.width > 0 {
			c.flags(flags, inner, part)
		}
	}
}

func (c *checker) flags(flags *codeList, s subject, value string) {
	for rest := []rune(value); len(rest) > 0; {
		size := min(flags.width, len(rest))
		// Blanks fill the places that no flag takes.
		if flag := string(rest[:size]); flags.find(flag) == nil && !isBlank(flag) {
			c.add(invalidFlag, Error, s.subfield, s.code, i18n.T("%s cannot be \"%s\". Allowed: %s.", s.name(), flag, flags.list()))
		}
		rest = rest[size:]
	}
}

// wholeValue gives at most one finding. With mend set, it looks for a fix.
func (c *checker) wholeValue(v *valueDef, s subject, value string, mend bool) {
	var rule string
	var message i18n.Text
	severity := v.severity
	switch {
	case v.pattern != nil && !v.pattern.Match(value), v.forbid != nil && v.forbid.Match(value):
		rule, message = patternMismatch, i18n.T("%s \"%s\" does not match the pattern %s.", s.name(), value, v.pattern)
		if v.expect != "" || v.pattern == nil {
			message = v.expectation(s, value)
		}
	case v.codes != nil:
		code := v.codes.find(value)
		switch {
		case code != nil && code.Deprecated:
			rule, severity, message = deprecatedCode, Warning, i18n.T("%s \"%s\" is no longer in use.", s.name(), value)
			if better, ok := strings.CutPrefix(code.Description, "use "); ok {
				message = i18n.T("%s \"%s\" is written \"%s\" in catalogues.", s.name(), value, better)
			}
		case code != nil || v.allow != nil && v.allow.Match(value):
		case v.expect != "":
			rule, message = undefinedCode, v.expectation(s, value)
		default:
			rule, message = undefinedCode, i18n.T("%s cannot be \"%s\". Allowed: %s.", s.name(), value, v.codes.list())
		}
	case v.check != nil:
		rule, severity, message = v.check(value)
	}
	if rule == "" && v.length != nil {
		switch n := utf8.RuneCountInString(value); {
		case n >= v.length[0] && n <= v.length[1]:
		case v.length[0] == v.length[1]:
			rule, severity, message = invalidLength, v.severity, i18n.N(v.length[0], "%s must have exactly %d character.", "%s must have exactly %d characters.", s.name(), v.length[0])
		default:
			rule, severity, message = invalidLength, v.severity, i18n.T("%s can have at most %d characters.", s.name(), v.length[1])
		}
	}
	if rule == "" {
		return
	}
	found := c.add(rule, severity, s.subfield, s.code, message)
	if mend && s.subfield >= 0 {
		if better := v.mended(value); better != "" {
			found.Fix = setValueFix(c.at, s.subfield, better, i18n.T("change to %s", better))
		}
	}
}

func (v *valueDef) expectation(s subject, value string) i18n.Text {
	const longest = 40
	if utf8.RuneCountInString(value) > longest {
		value = string([]rune(value)[:longest]) + "…"
	}
	return i18n.T("%s cannot be \"%s\". It must be %s.", s.name(), value, i18n.Phrase(v.expect))
}

// mended returns the same value spelled as the definition wants it, or "".
func (v *valueDef) mended(value string) string {
	trimmed := strings.TrimSpace(value)
	candidates := []string{trimmed}
	if v.codes != nil {
		candidates = append(candidates, strings.ToLower(trimmed))
		if code := v.codes.find(trimmed); code != nil {
			candidates = append(candidates, strings.TrimPrefix(code.Description, "use "))
		}
	}
	// A year or a Dewey number that lacks digits is not mended with zeros, but a serial number is.
	if isDigits(trimmed) && len(trimmed) <= 3 && v.pattern != nil && !v.pattern.Match("0000") && !v.pattern.Match("000.0") {
		candidates = append(candidates, "0"+trimmed, "00"+trimmed, strings.TrimPrefix(trimmed, "0"))
	}
	for _, candidate := range candidates {
		if candidate != "" && candidate != value && v.accepts(candidate) {
			return candidate
		}
	}
	return ""
}
