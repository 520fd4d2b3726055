package spec

import (
	"encoding/json"
	"strings"
)

// These types mirror Avram's JSON. Keys that start with "_" are ours, and are
// described in docs/architecture.md.

type avramSchema struct {
	Title       string                     `json:"title,omitempty"`
	Description string                     `json:"description,omitempty"`
	Family      string                     `json:"family,omitempty"`
	Language    string                     `json:"language,omitempty"`
	Fields      map[string]json.RawMessage `json:"fields"`
	Codelists   map[string]avramCodelist   `json:"codelists,omitempty"`
}

type avramCodelist struct {
	Title string    `json:"title,omitempty"`
	Codes codesOrID `json:"codes"`
}

// avramValue is what Avram can demand of any value.
type avramValue struct {
	Label       string                `json:"label"`
	Description string                `json:"description"`
	Pattern     string                `json:"pattern"`
	Codes       *codesOrID            `json:"codes"`
	Flags       *codesOrID            `json:"flags"`
	Positions   map[string]avramValue `json:"positions"`
}

type avramField struct {
	avramValue
	Tag        string                `json:"tag"`
	Repeatable bool                  `json:"repeatable"`
	Required   bool                  `json:"required"`
	Deprecated bool                  `json:"deprecated"`
	Examples   []string              `json:"examples"`
	Indicator1 avramIndicator        `json:"indicator1"`
	Indicator2 avramIndicator        `json:"indicator2"`
	Subfields  avramSubfields        `json:"subfields"`
	Types      map[string]avramValue `json:"types"`

	Unknown          []string          `json:"_unknown"`
	Local            bool              `json:"_local"`
	Recommended      bool              `json:"_recommended"`
	RepeatableUnless []string          `json:"_repeatableUnless"`
	BlankTolerated   bool              `json:"_blankTolerated"`
	Embeds           map[string]string `json:"_embeds"`
	VariantOf        *avramVariant     `json:"_variantOf"`
	Rules            []avramRule       `json:"_rules"`
	Template         *avramTemplate    `json:"_template"`
}

type avramSubfield struct {
	avramValue
	Code       string `json:"code"`
	Repeatable bool   `json:"repeatable"`
	Required   bool   `json:"required"`
	Deprecated bool   `json:"deprecated"`

	Unknown       []string   `json:"_unknown"`
	Recommended   bool       `json:"_recommended"`
	Suggested     *codesOrID `json:"_suggested"`
	Allow         string     `json:"_allow"`
	Forbid        string     `json:"_forbid"`
	Expect        string     `json:"_expect"`
	Severity      string     `json:"_severity"`
	Length        *[2]int    `json:"_length"`
	Check         string     `json:"_check"`
	After         string     `json:"_after"`
	DirectlyAfter string     `json:"_directlyAfter"`
	MistakenAs    string     `json:"_mistakenAs"`
	LiteralDollar bool       `json:"_literalDollar"`
}

type avramVariant struct {
	Tag            string `json:"tag"`
	Differs        bool   `json:"differs"`
	SameIndicator1 bool   `json:"sameIndicator1"`
	Unnumbered     bool   `json:"unnumbered"`
}

type avramRule struct {
	Rule     string   `json:"rule"`
	When     []string `json:"when"`
	At       string   `json:"at"`
	Message  string   `json:"message"`
	Severity string   `json:"severity"`
	Set      string   `json:"set"`
}

type avramTemplate struct {
	Indicators string   `json:"indicators"`
	Subfields  []string `json:"subfields"`
}

// avramIndicator tells a missing key, which says nothing, from null, which demands a blank.
type avramIndicator struct {
	avramValue
	given, undefined bool
}

func (i *avramIndicator) UnmarshalJSON(data []byte) error {
	i.given, i.undefined = true, string(data) == "null"
	if data[0] == '"' {
		return json.Unmarshal(data, &i.Codes)
	}
	return json.Unmarshal(data, &i.avramValue)
}

type avramCode struct {
	Label       string `json:"label"`
	Description string `json:"description"`
	Deprecated  bool   `json:"deprecated"`
}

func (c *avramCode) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, &c.Label)
	}
	type plain avramCode
	return json.Unmarshal(data, (*plain)(c))
}

// codesOrID is a code list, or the name of one.
type codesOrID struct {
	id    string
	codes ordered[avramCode]
}

func (c *codesOrID) UnmarshalJSON(data []byte) error {
	*c = codesOrID{}
	if data[0] == '"' {
		return json.Unmarshal(data, &c.id)
	}
	return c.codes.UnmarshalJSON(data)
}

type avramSubfields = ordered[avramSubfield]

// ordered is a JSON object that keeps the order of its keys, which is the
// manual's. Reading another object into it changes and adds members.
type ordered[T any] struct {
	keys   []string
	values map[string]*T
}

func (o *ordered[T]) UnmarshalJSON(data []byte) error {
	if o.values == nil {
		o.values = map[string]*T{}
	}
	in := json.NewDecoder(strings.NewReader(string(data)))
	_, err := in.Token()
	for err == nil && in.More() {
		var token json.Token
		if token, err = in.Token(); err != nil {
			break
		}
		key, _ := token.(string)
		if o.values[key] == nil {
			o.keys, o.values[key] = append(o.keys, key), new(T)
		}
		err = in.Decode(o.values[key])
	}
	return err
}
