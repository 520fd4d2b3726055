package marc

import "fusha/marc/i18n"

// Harm says how much a [Fault] matters.
type Harm uint8

const (
	// Doubt means the record was read, but a person should look at it.
	Doubt Harm = iota
	// Damage means the file breaks its format, but all the content was read.
	Damage
	// Loss means some content could not be read, or cannot be written.
	Loss
)

// Fault is a problem with how a record is stored, as opposed to how it is
// catalogued. A function that cannot write a record returns a *Fault as its error.
type Fault struct {
	// Rule is a stable name for the kind of fault, such as "unreadableLine".
	Rule    string
	Harm    Harm
	Message i18n.Text
	// Field and Subfield are positions from 0, or -1 when the fault concerns
	// the whole record or the whole field.
	Field, Subfield int
	// Repair, if not nil, is another reading of the field, and RepairLabel says
	// in a few words what taking it does.
	Repair      *Field
	RepairLabel i18n.Text
}

// Text returns the fault's message.
func (f *Fault) Text() i18n.Text { return f.Message }

func (f *Fault) Error() string { return f.Message.String() }
