package spec

import (
	"slices"

	"fusha/marc/i18n"
)

// Severity says how sure a finding is.
type Severity uint8

const (
	// Error is against what the manual states.
	Error Severity = iota
	// Warning is against what it recommends, or very likely a slip.
	Warning
)

// String returns "error" or "warning".
func (s Severity) String() string {
	if s == Warning {
		return "warning"
	}
	return "error"
}

const (
	ind1 = "ind1"
	ind2 = "ind2"
)

var indicatorParts = [2]string{ind1, ind2}

// Finding is one fault of a record.
type Finding struct {
	// Rule is one of [Schema.Rules].
	Rule     string
	Severity Severity
	// Field and Subfield are positions from 0, or -1 if the finding is not about one that is there.
	Field, Subfield int
	Tag             string
	// Part is a subfield code, "ind1", "ind2" or empty.
	Part    string
	Message i18n.Text
	// Unfinished marks what is merely not filled in yet.
	Unfinished bool
	// Fix is nil unless the remedy is certain.
	Fix *Fix
}

// The rules that code raises. Names are Avram's where it has one.
const (
	undefinedField        = "undefinedField"
	deprecatedField       = "deprecatedField"
	nonrepeatableField    = "nonrepeatableField"
	missingField          = "missingField"
	invalidFieldValue     = "invalidFieldValue"
	invalidIndicator      = "invalidIndicator"
	undefinedSubfield     = "undefinedSubfield"
	deprecatedSubfield    = "deprecatedSubfield"
	nonrepeatableSubfield = "nonrepeatableSubfield"
	missingSubfield       = "missingSubfield"
	patternMismatch       = "patternMismatch"
	invalidPosition       = "invalidPosition"
	invalidFlag           = "invalidFlag"
	undefinedCode         = "undefinedCode"
	deprecatedCode        = "deprecatedCode"

	invalidTag          = "invalidTag"
	invalidLeader       = "invalidLeader"
	recommendedSubfield = "recommendedSubfield"
	emptySubfield       = "emptySubfield"
	emptyField          = "emptyField"
	subfieldOrder       = "subfieldOrder"
	invalidLength       = "invalidLength"
	invalidNumber       = "invalidNumber"
	missingHyphens      = "missingHyphens"
	invalidEmbedded     = "invalidEmbeddedField"
	unlinkedVariant     = "unlinkedVariant"
	unlinkedHeading     = "unlinkedHeading"
	sharedLink          = "sharedLinkNumber"
	identicalVariant    = "identicalVariant"
	variantIndicator    = "variantIndicator"
	unpairedNonSort     = "unpairedNonSort"
	mixedScripts        = "mixedScripts"
	typedDelimiter      = "typedDelimiter"
	doubleEncoding      = "doubleEncoding"
	controlCharacter    = "controlCharacter"
)

var codedRules = []string{
	undefinedField, deprecatedField, nonrepeatableField, missingField, invalidFieldValue, invalidIndicator,
	undefinedSubfield, deprecatedSubfield, nonrepeatableSubfield, missingSubfield, patternMismatch,
	invalidPosition, invalidFlag, undefinedCode, deprecatedCode, invalidTag, invalidLeader,
	recommendedSubfield, emptySubfield, emptyField, subfieldOrder, invalidLength, invalidNumber, missingHyphens,
	invalidEmbedded, unlinkedVariant, unlinkedHeading, sharedLink, identicalVariant, variantIndicator,
	unpairedNonSort, mixedScripts, typedDelimiter, doubleEncoding, controlCharacter,
}

// faultRules come with a record from reading or writing it.
var faultRules = []string{
	"unreadableLine", "guessedSubfield", "printedRemark", "damagedRecord", "damagedField", "truncatedRecord",
	"unknownEntity", "extraData", "invalidEncoding", "encodingMismatch", "undecodedCharset", "tooLong", "unwritable",
}

// Rules lists the names that a finding's Rule can have.
func (s *Schema) Rules() []string {
	names := slices.Concat(codedRules, faultRules)
	for _, def := range s.all {
		for _, r := range def.rules {
			names = append(names, r.Rule)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
