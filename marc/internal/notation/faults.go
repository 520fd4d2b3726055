package notation

import (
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
