package spec

import (
	"reflect"

	"github.com/tidwall/gjson"
)

// These types mirror Avram's JSON. Keys that start with "_" are ours, and are
// described in docs/architecture.md.

// avramSchema is one schema, or several laid over each other.
type avramSchema struct {
	Title     string                 `avram:"title"`
	Family    string                 `avram:"family"`
	Fields    ordered[avramField]    `avram:"fields"`
	Codelists ordered[avramCodelist] `avram:"codelists"`
}

type avramCodelist struct {
	Codes codesOrID `avram:"codes"`
}

// avramValue is what Avram can demand of any value.
type avramValue struct {
	Label       string              `avram:"label"`
	Description string              `avram:"description"`
	Pattern     string              `avram:"pattern"`
	Codes       *codesOrID          `avram:"codes"`
	Flags       *codesOrID          `avram:"flags"`
	Positions   ordered[avramValue] `avram:"positions"`
}

type avramField struct {
	avramValue
	Tag        string                 `avram:"tag"`
	Repeatable bool                   `avram:"repeatable"`
	Required   bool                   `avram:"required"`
	Deprecated bool                   `avram:"deprecated"`
	Examples   []string               `avram:"examples"`
	Indicator1 avramIndicator         `avram:"indicator1"`
	Indicator2 avramIndicator         `avram:"indicator2"`
	Subfields  ordered[avramSubfield] `avram:"subfields"`
	Types      ordered[avramValue]    `avram:"types"`

	Unknown          []string        `avram:"_unknown"`
	Local            bool            `avram:"_local"`
	Recommended      bool            `avram:"_recommended"`
	RepeatableUnless []string        `avram:"_repeatableUnless"`
	BlankTolerated   bool            `avram:"_blankTolerated"`
	Embeds           ordered[string] `avram:"_embeds"`
	VariantOf        *avramVariant   `avram:"_variantOf"`
	Rules            []avramRule     `avram:"_rules"`
	Template         *avramTemplate  `avram:"_template"`
}

type avramSubfield struct {
	avramValue
	Code       string `avram:"code"`
	Repeatable bool   `avram:"repeatable"`
	Required   bool   `avram:"required"`
	Deprecated bool   `avram:"deprecated"`

	Unknown       []string   `avram:"_unknown"`
	Recommended   bool       `avram:"_recommended"`
	Suggested     *codesOrID `avram:"_suggested"`
	Allow         string     `avram:"_allow"`
	Forbid        string     `avram:"_forbid"`
	Expect        string     `avram:"_expect"`
	Severity      string     `avram:"_severity"`
	Length        []int      `avram:"_length"`
	Check         string     `avram:"_check"`
	After         string     `avram:"_after"`
	DirectlyAfter string     `avram:"_directlyAfter"`
	MistakenAs    string     `avram:"_mistakenAs"`
	LiteralDollar bool       `avram:"_literalDollar"`
}

type avramVariant struct {
	Tag            string `avram:"tag"`
	Differs        bool   `avram:"differs"`
	SameIndicator1 bool   `avram:"sameIndicator1"`
	Unnumbered     bool   `avram:"unnumbered"`
}

type avramRule struct {
	Rule     string   `avram:"rule"`
	When     []string `avram:"when"`
	At       string   `avram:"at"`
	Message  string   `avram:"message"`
	Severity string   `avram:"severity"`
	Set      string   `avram:"set"`
}

type avramTemplate struct {
	Indicators string   `avram:"indicators"`
	Subfields  []string `avram:"subfields"`
}

// avramIndicator tells a missing key, which says nothing, from null, which demands a blank.
type avramIndicator struct {
	avramValue
	given, undefined bool
}

func (i *avramIndicator) read(d *decoder, value gjson.Result) error {
	switch i.given, i.undefined = true, value.Type == gjson.Null; value.Type {
	case gjson.Null:
		return nil
	case gjson.String:
		return decode(d, &i.Codes, value)
	}
	return decode(d, &i.avramValue, value)
}

type avramCode struct {
	Label       string `avram:"label"`
	Description string `avram:"description"`
	Deprecated  bool   `avram:"deprecated"`
}

func (c *avramCode) read(d *decoder, value gjson.Result) error {
	if c.Label = value.Str; value.Type == gjson.String {
		return nil
	}
	return d.fillStruct(reflect.ValueOf(c).Elem(), value)
}

// codesOrID is a code list, or the name of one.
type codesOrID struct {
	id    string
	codes ordered[avramCode]
}

func (c *codesOrID) read(d *decoder, value gjson.Result) error {
	if c.id = value.Str; value.Type == gjson.String {
		return nil
	}
	return c.codes.read(d, value)
}
