package marcxml

import (
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/notation"
)

// reader reads the text of one record.
type reader struct {
	token
	text string
	into *notation.Buffer
	// plain is set if the text has no reference or CR to resolve.
	plain bool
	// spans, if not nil, collects the place of each subfield.
	spans *[]marc.Span
}

// Parse implements [notation.Codec].
func (*Codec) Parse(text string, into *notation.Buffer) {
	into.Reset()
	r := reader{text: text, into: into, plain: strings.IndexByte(text, '&') < 0 && strings.IndexByte(text, '\r') < 0}
	r.next(text, 0)
	if r.name == "record" && r.kind == selfClosed {
		return
	}
	at := 0
	if r.name == "record" {
		at = r.end
	}
	for {
		r.next(text, at)
		if between := text[at:r.start]; !isSpace(between) {
			stray := strings.TrimSpace(between)
			at += strings.Index(between, stray)
			into.AddUnreadable(stray, marc.Span{Start: at, End: at + len(stray)}, i18n.T("This text stands outside any field."))
		}
		start := r.start
		switch {
		case start == len(text):
			into.AddFault("truncatedRecord", marc.Loss, i18n.T("The record is cut off before its end."))
			return
		case r.kind == closing && r.name == "record":
			return
		case r.kind == ignored:
		case !r.field() && !r.extra(start):
			r.skipDamage(start)
		}
		at = r.end
	}
}

// extra passes over a simple element that is no MARC, such as Koha's datestamp.
func (r *reader) extra(start int) bool {
	r.next(r.text, start)
	name := r.name
	if !r.opens() || r.opensField() || name == "subfield" || name == "<" || !isSpace(r.attributes) {
		return false
	}
	if _, ok := r.content(); !ok {
		return false
	}
	r.into.AddExtra("<" + name + ">")
	return true
}

// skipDamage takes everything up to the next field as unreadable.
func (r *reader) skipDamage(start int) {
	r.next(r.text, start)
	for r.next(r.text, r.end); r.kind != endOfInput && !r.opensField() && r.name != "record"; {
		r.next(r.text, r.end)
	}
	end := r.start
	if r.kind == endOfInput {
		end = len(r.text)
	}
	damage := strings.TrimRight(r.text[start:end], " \t\r\n")
	r.end = start + len(damage)
	r.into.AddUnreadable(damage, marc.Span{Start: start, End: r.end}, i18n.T("This XML is not a whole leader, controlfield or datafield."))
}

// field reads the field that the current token opens, and reports whether it could.
func (r *reader) field() bool {
	if !r.opensField() {
		return false
	}
	f := marc.Field{Span: marc.Span{Start: r.start}}
	if r.name == "datafield" {
		f.Indicators = [2]string{marc.Blank, marc.Blank}
	}
	faults := len(r.into.Record.Faults)
	for name, value, rest := nextAttribute(r.attributes); name != ""; name, value, rest = nextAttribute(rest) {
		switch {
		case name == "tag":
			f.Tag = r.resolve(value)
		case !strings.HasPrefix(name, "ind") || value == "" || r.name != "datafield":
		case name == "ind1" || name == "ind2":
			f.Indicators[name[3]-'1'] = r.resolve(value)
		case value != marc.Blank:
			return false
		}
	}
	var ok bool
	switch r.name {
	case "leader":
		f.Kind, f.Tag = marc.Leader, marc.LeaderTag
		f.Value, ok = r.content()
	case "controlfield":
		f.Kind = marc.Control
		f.Value, ok = r.content()
	default:
		f.Subfields, ok = r.subfields()
	}
	if !ok {
		r.into.Record.Faults = r.into.Record.Faults[:faults]
		return false
	}
	f.Span.End = r.end
	r.into.Record.Fields = append(r.into.Record.Fields, f)
	return true
}

func (r *reader) subfields() ([]marc.Subfield, bool) {
	first := len(r.into.Subfields)
	for open := r.kind == opening; open; {
		at := r.end
		r.next(r.text, at)
		switch {
		case !isSpace(r.text[at:r.start]):
			return nil, false
		case r.kind == closing && r.name == "datafield":
			open = false
		case r.opens() && r.name == "subfield":
			start := r.start
			name, code, rest := nextAttribute(r.attributes)
			for name != "code" && name != "" {
				name, code, rest = nextAttribute(rest)
			}
			value, ok := r.content()
			if !ok {
				return nil, false
			}
			r.into.Subfields = append(r.into.Subfields, marc.Subfield{Code: r.resolve(code), Value: value})
			if r.spans != nil {
				*r.spans = append(*r.spans, marc.Span{Start: start, End: r.end})
			}
		case r.kind != ignored:
			return nil, false
		}
	}
	return r.into.Since(first), true
}

// content reads the text of the element that the current token opens.
func (r *reader) content() (string, bool) {
	if r.kind == selfClosed {
		return "", true
	}
	var earlier []byte
	for name := r.name; ; {
		at := r.end
		r.next(r.text, at)
		text := r.resolve(r.text[at:r.start])
		switch {
		case r.kind == closing && earlier == nil:
			return text, r.name == name
		case r.kind == closing:
			return string(earlier) + text, r.name == name
		case r.kind == cdata:
			text += normaliseLines(r.text[r.start+len("<![CDATA[") : r.end-len("]]>")])
		case r.kind != ignored:
			return "", false
		}
		earlier = append(earlier, text...)
	}
}

func (r *reader) resolve(text string) string {
	if r.plain {
		return text
	}
	text, unknown := unescape(text)
	if unknown != "" {
		fault := marc.Fault{
			Rule: "unknownEntity", Harm: marc.Loss, Field: len(r.into.Record.Fields), Subfield: -1,
			Message: i18n.T("The entity %s is not expanded: only XML's own five and character numbers are.", unknown),
		}
		if unknown == "&" {
			fault.Harm, fault.Message = marc.Damage, i18n.T("A bare & must be written &amp; in XML.")
		}
		r.into.Record.Faults = append(r.into.Record.Faults, fault)
	}
	return text
}
