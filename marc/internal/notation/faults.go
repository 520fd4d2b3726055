package notation

import (
	"slices"
	"strings"
	"unicode/utf8"

	"fusha/marc"
	"fusha/marc/i18n"
)

// Unwritable is the error for a field that a format cannot hold.
func Unwritable(field, subfield int, why i18n.Text) *marc.Fault {
	return &marc.Fault{Rule: "unwritable", Harm: marc.Loss, Message: why, Field: field, Subfield: subfield}
}

// InvalidTag is the error for a tag that fails [marc.ValidTag], which no format writes.
func InvalidTag(field int, tag string) *marc.Fault {
	return &marc.Fault{
		Rule: "invalidTag", Harm: marc.Loss, Field: field, Subfield: -1,
		Message: i18n.T("The tag \"%s\" is not three digits or letters.", tag),
	}
}

// AddUnreadable adds input that is no field to the record, with its fault.
func (b *Buffer) AddUnreadable(text string, span marc.Span, why i18n.Text) {
	b.Record.Faults = append(b.Record.Faults, marc.Fault{
		Rule: "unreadableLine", Harm: marc.Loss, Message: why, Field: len(b.Record.Fields), Subfield: -1,
	})
	b.Record.Fields = append(b.Record.Fields, marc.Field{Kind: marc.Unreadable, Value: text, Span: span})
}

// NeedsSubfields is the error for a field without subfields under a tag that would read back with them.
func NeedsSubfields(field int, tag string) *marc.Fault {
	return Unwritable(field, -1, i18n.T("This format cannot hold field %s without subfields.", tag))
}

// StillUnreadable is the error for unreadable input in a format that cannot keep it among fields.
func StillUnreadable(field int) *marc.Fault {
	return Unwritable(field, -1, i18n.T("This is not a field, and the format cannot keep it. Correct it or delete it."))
}

// AddFault notes a fault of the whole record.
func (b *Buffer) AddFault(rule string, harm marc.Harm, message i18n.Text) {
	b.Record.Faults = append(b.Record.Faults, marc.Fault{Rule: rule, Harm: harm, Message: message, Field: -1, Subfield: -1})
}

// Unencodable is the error for a character of rec that an encoding lacks.
func Unencodable(rec *marc.Record, character, encoding string) *marc.Fault {
	fault := Unwritable(-1, -1, i18n.T("The file's encoding, %s, has no \"%s\". Change it, or save as UTF-8.", encoding, character))
	for i := range rec.Fields {
		f := &rec.Fields[i]
		fault.Subfield = slices.IndexFunc(f.Subfields, func(s marc.Subfield) bool { return strings.Contains(s.Code+s.Value, character) })
		if fault.Subfield >= 0 || strings.Contains(f.Tag+f.Indicators[0]+f.Indicators[1]+f.Value, character) {
			fault.Field = i
			break
		}
	}
	return fault
}

// Unicode returns a fault unless a value is UTF-8, which XML and JSON require.
func Unicode(field, subfield int, value string) error {
	if stray := StrayByte(value); stray != "" {
		return Unwritable(field, subfield, i18n.T("This format cannot hold the byte %s, which is not UTF-8.", stray))
	}
	return nil
}

// StrayByte returns the first byte of text that is not UTF-8, or "".
func StrayByte(text string) string {
	if ValidUTF8(text) {
		return ""
	}
	for i, r := range text {
		if r == utf8.RuneError && len(FirstRune(text[i:])) == 1 {
			return text[i : i+1]
		}
	}
	return ""
}

// AddExtra notes data that a record's element or object holds beside the record.
func (b *Buffer) AddExtra(name string) {
	b.AddFault("extraData", marc.Doubt, i18n.T("%s is no part of a MARC record. Saving keeps it; converting does not.", name))
}
