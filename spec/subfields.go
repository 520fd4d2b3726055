package spec

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"fusha/marc"
	"fusha/marc/i18n"
)

// codeSet is a set of ASCII subfield codes.
type codeSet [2]uint64

func (s *codeSet) has(code byte) bool { return s[code>>6&1]&(1<<(code&63)) != 0 }
func (s *codeSet) add(code byte)      { s[code>>6&1] |= 1 << (code & 63) }

// subfields checks a run of subfields, which may also use the codes that host
// gives to the fields it embeds. It returns the codes that are there or are meant.
func (c *checker) subfields(f *marc.Field, from, to int, def, host *fieldDef, empty bool) (present codeSet) {
	var seen, repeated codeSet
	for i := from; i < to; i++ {
		sub := &f.Subfields[i]
		known := def.subfield(sub.Code)
		if known == nil && isDigits(sub.Code) {
			known = host.subfield(sub.Code)
		}
		if known == nil {
			if meant := c.unknownCode(f, i, def, empty); meant != "" {
				present.add(meant[0])
			}
			continue
		}
		code, before := sub.Code[0], len(c.findings)
		present.add(code)
		if sub.Value == "" {
			if !empty {
				c.emptySubfield(f, i, known)
			}
			continue
		}
		if seen.has(code) && !known.Repeatable && !repeated.has(code) {
			repeated.add(code)
			c.add(nonrepeatableSubfield, Error, i, sub.Code, i18n.T("%s cannot repeat.", known.subject(i).name()))
		} else if known.Deprecated || known.After != "" || known.DirectlyAfter != "" {
			c.placement(f, i, known, &seen)
		}
		seen.add(code)
		// A slip in the text, such as a typed delimiter, explains whatever else is wrong with it.
		if len(c.findings) == before && !isPlain(sub.Value) {
			c.text(sub.Value, i, sub.Code, def)
			for rest := sub.Value; len(c.findings) > before && typedCode(rest, def) >= 0; {
				rest = rest[typedCode(rest, def)+1:]
				present.add(rest[0])
			}
		}
		if len(c.findings) == before && known.value != nil {
			c.value(known.value, known.subject(i), sub.Value)
		}
	}
	return present
}

func (c *checker) placement(f *marc.Field, i int, known *subfieldDef, seen *codeSet) {
	name := known.subject(i).name()
	switch {
	case known.Deprecated:
		c.add(deprecatedSubfield, Warning, i, known.code, i18n.T("%s is no longer in use.", name))
	case known.DirectlyAfter != "" && (i == 0 || f.Subfields[i-1].Code != known.DirectlyAfter):
		c.add(subfieldOrder, Error, i, known.code, i18n.T("%s must come directly after the $%s that it belongs to.", name, known.DirectlyAfter))
	case known.After != "" && !strings.ContainsFunc(known.After, func(r rune) bool { return seen.has(byte(r)) }):
		c.add(subfieldOrder, Error, i, known.code, i18n.T("%s must come after %s.", name, joinCodes(known.After, " / ")))
	}
}

func (c *checker) emptySubfield(f *marc.Field, i int, known *subfieldDef) {
	code := f.Subfields[i].Code
	found := c.add(emptySubfield, Warning, i, code, i18n.T("%s is empty.", subject{"$", "", i, code}.name()))
	found.Unfinished = true
	if known != nil {
		found.Message = i18n.T("%s is empty.", known.subject(i).name())
	}
	// Without an empty subfield that ought to be there, the field would only get another finding.
	if known == nil || !known.Required && !known.Recommended || filled(f, code) != "" {
		found.Fix = dropSubfieldFix(c.at, i, code)
	}
}

// filled returns the first value with a code that is not empty.
func filled(f *marc.Field, code string) string {
	for i := range f.Subfields {
		if sub := &f.Subfields[i]; len(sub.Code) == 1 && sub.Code[0] == code[0] && sub.Value != "" {
			return sub.Value
		}
	}
	return ""
}

// unknownCode checks a subfield that has no definition, and returns the code that was meant, if that is clear.
func (c *checker) unknownCode(f *marc.Field, i int, def *fieldDef, empty bool) (meant string) {
	sub := &f.Subfields[i]
	closed := def != nil && def.closed
	if sound := len(sub.Code) == 1 && sub.Code[0] > ' ' && sub.Code[0] < 0x7f; sound && !closed {
		if sub.Value == "" && !empty {
			c.emptySubfield(f, i, nil)
		} else if !isPlain(sub.Value) {
			c.text(sub.Value, i, sub.Code, def)
		}
		return ""
	}
	tag := cmp.Or(c.embedded, f.Tag)
	message := i18n.T("%s cannot be a subfield code: that is one Latin letter or digit.", describeCharacter(sub.Code))
	if closed && len(sub.Code) == 1 {
		message = i18n.T("$%s is not defined in %s. Allowed: %s.", sub.Code, tag, def.codes())
	}
	latin := cmp.Or(latinLike[strings.ToLower(sub.Code)], strings.ToLower(sub.Code))
	switch {
	case latin == sub.Code || closed && def.subfield(latin) == nil || !marc.ValidCode(latin):
	case utf8.RuneCountInString(sub.Code) < len(sub.Code):
		meant, message = latin, i18n.T("The code %s only looks like the Latin $%s.", describeCharacter(sub.Code), latin)
	default:
		meant, message = latin, i18n.T("$%s is not defined in %s. Codes are lower case: $%s.", sub.Code, tag, latin)
	}
	for n := 0; closed && n < len(def.subfields); n++ {
		if other := def.subfields[n]; other.MistakenAs == sub.Code && sub.Code != "" {
			meant, message = other.code, i18n.T("$%s is not defined in %s. %s is $%s.", sub.Code, tag, i18n.Phrase(other.Label), other.code)
		}
	}
	found := c.add(undefinedSubfield, Error, i, sub.Code, message)
	if known := def.subfield(meant); meant != "" {
		found.Fix = recodeFix(c.at, i, meant)
		found.Fix.Automatic = known == nil || known.Repeatable || f.Index(meant) < 0
	} else if sub.Value == "" && !empty {
		found.Fix = dropSubfieldFix(c.at, i, sub.Code)
	}
	return meant
}

// joinCodes spells out codes such as "ab" for a message.
func joinCodes(codes, between string) string {
	return "$" + strings.Join(strings.Split(codes, ""), between+"$")
}

func (d *fieldDef) codes() string {
	var codes []string
	for _, sub := range d.subfields {
		if !sub.Deprecated {
			codes = append(codes, "$"+sub.code)
		}
	}
	return strings.Join(codes, " ")
}

func (c *checker) missingSubfield(f *marc.Field, def *fieldDef, sub *subfieldDef) {
	name := sub.subject(-1).name()
	rule, severity, message := missingSubfield, Error, i18n.T("%s is missing. It is required in %s.", name, f.Tag)
	if !sub.Required {
		rule, severity, message = recommendedSubfield, Warning, i18n.T("%s is missing. A %s should have it.", name, f.Tag)
	}
	found := c.add(rule, severity, -1, sub.code, message)
	found.Unfinished, found.Fix = true, setSubfieldFix(c.at, def, sub.code, "")
	if sub.code == linkCode && def.heading != nil {
		found.Fix = cmp.Or(c.relinkFix(def), found.Fix)
	}
}
