package spec

import (
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
)

// Description is what a schema says of a field, an indicator or a subfield.
type Description struct {
	// Name is a tag, "ind1", "ind2" or a subfield code.
	Name            string
	Label, Guidance i18n.Text
	// Traits are short words such as "required" and "repeatable".
	Traits []i18n.Text
	// Once is set if it is known not to repeat.
	Once bool
	// Rules are sentences on what is checked.
	Rules []i18n.Text
	// Values are the legal ones or, if Open is set, only those known.
	Values []Value
	Open   bool
	// Parts are a field's indicators and subfields, and Examples whole fields.
	Parts    []Description
	Examples []string
}

// Value is a code and its meaning, which may be empty.
type Value struct {
	Code  string
	Label i18n.Text
}

// Part returns the description of an indicator or subfield.
func (d Description) Part(name string) (Description, bool) {
	i := slices.IndexFunc(d.Parts, func(p Description) bool { return p.Name == name })
	if i < 0 {
		return Description{}, false
	}
	return d.Parts[i], true
}

// Tags lists the fields with their names, in order.
func (s *Schema) Tags() []Value {
	var tags []Value
	for _, def := range s.all {
		tags = append(tags, Value{def.tag, i18n.Phrase(def.Label)})
	}
	return tags
}

// Codes returns the subfield codes that a field may have once and more than
// once. It fits marcio.Options.Codes.
func (s *Schema) Codes(tag string) (once, repeatable string) {
	if def := s.field(tag); def != nil && def.closed {
		for _, sub := range def.subfields {
			if sub.Repeatable {
				repeatable += sub.code
			} else {
				once += sub.code
			}
		}
	}
	return once, repeatable
}

// TagAt returns the tag that a subfield is defined under: its field's, or that of the embedded field it stands in.
func (s *Schema) TagAt(f *marc.Field, subfield int) string {
	if def := s.field(f.Tag); def != nil && def.embeds() && f.Subfields[subfield].Code != embedCode {
		for i := subfield; i >= 0; i-- {
			if tag := embeddedAt(&f.Subfields[i]); tag != "" {
				return tag
			}
		}
	}
	return f.Tag
}

// Describe returns what the schema says of a field, if it has it.
func (s *Schema) Describe(tag string) (Description, bool) {
	def := s.field(tag)
	if def == nil {
		return Description{}, false
	}
	d := Description{Name: tag, Label: i18n.Phrase(def.Label), Guidance: i18n.Phrase(def.Description), Examples: def.Examples}
	d.setTraits(def.Required, def.Recommended, def.Repeatable, def.Deprecated, def.Unknown)
	d.describeValue(def.value)
	for _, typed := range def.typesOf("") {
		d.describeValue(typed)
	}
	d.Rules = append(d.Rules, def.ruleTexts()...)
	for i, indicator := range def.indicators {
		if indicator == nil {
			continue
		}
		part := Description{Name: indicatorParts[i], Label: i18n.Phrase(indicator.label)}
		if indicator == undefinedIndicator {
			part.Label = i18n.T("Not defined")
		}
		part.describeValue(indicator)
		d.Parts = append(d.Parts, part)
	}
	for _, sub := range def.subfields {
		d.Parts = append(d.Parts, sub.describe())
	}
	for i := range d.Parts {
		for _, r := range def.rules {
			if text := i18n.Phrase(r.Message); r.At == d.Parts[i].Name && !containsText(d.Parts[i].Rules, text) {
				d.Parts[i].Rules = append(d.Parts[i].Rules, text)
			}
		}
	}
	return d, true
}

func containsText(texts []i18n.Text, text i18n.Text) bool {
	return slices.ContainsFunc(texts, func(t i18n.Text) bool { return t.String() == text.String() })
}

func (d *fieldDef) ruleTexts() (texts []i18n.Text) {
	switch {
	case d.Subfields.values == nil && !strings.HasPrefix(d.tag, "00") && d.tag != marc.LeaderTag || d.tag == "000":
		texts = append(texts, i18n.T("Known by name only: its subfields and indicators are not checked."))
	case d.Subfields.values != nil && !d.closed:
		texts = append(texts, i18n.T("Only some of its subfields are known. Others are not checked."))
	}
	if d.repeatableUnless != nil {
		texts = append(texts, i18n.T("It may repeat in a record for a continuing resource."))
	}
	if d.variant != nil {
		texts = append(texts, i18n.T("Its variant forms go in %s.", d.variant.tag))
	}
	if d.heading != nil {
		texts = append(texts, i18n.T("It holds a variant of the heading in %s.", d.heading.tag))
	}
	if d.embeds() {
		texts = append(texts, i18n.T("Each $1 starts an embedded field, which is checked under its own tag."))
	}
	for _, r := range d.rules {
		if r.At == "" {
			texts = append(texts, i18n.Phrase(r.Message))
		}
	}
	return texts
}

func (d *subfieldDef) describe() Description {
	part := Description{Name: d.code, Label: i18n.Phrase(d.Label), Guidance: i18n.Phrase(d.Description)}
	part.setTraits(d.Required, d.Recommended, d.Repeatable, d.Deprecated, d.Unknown)
	part.describeValue(d.value)
	if d.suggested != nil {
		part.Values, part.Open = d.suggested.describe(), true
	}
	if d.Check != "" {
		part.Rules = append(part.Rules, i18n.T("Its check digit is verified."))
	}
	if after := d.After + d.DirectlyAfter; after != "" {
		part.Rules = append(part.Rules, i18n.T("%s must come after %s.", "$"+d.code, joinCodes(after, " / ")))
	}
	return part
}

func (d *Description) setTraits(required, recommended, repeatable, deprecated bool, unknown []string) {
	d.Once = !repeatable
	for _, trait := range []struct {
		holds bool
		text  i18n.Text
	}{
		{required, i18n.T("required")},
		{recommended, i18n.T("recommended")},
		{!repeatable, i18n.T("once")},
		{repeatable && !slices.Contains(unknown, "repeatable"), i18n.T("repeatable")},
		{deprecated, i18n.T("no longer in use")},
	} {
		if trait.holds {
			d.Traits = append(d.Traits, trait.text)
		}
	}
}

func (d *Description) describeValue(v *valueDef) {
	if v == nil {
		return
	}
	switch {
	case v.expect != "":
		d.Rules = append(d.Rules, i18n.T("It must be %s.", i18n.Phrase(v.expect)))
	case v.pattern != nil:
		d.Rules = append(d.Rules, i18n.T("It must match the pattern %s.", v.pattern))
	}
	switch {
	case v.length == nil:
	case v.length[0] == v.length[1]:
		d.Rules = append(d.Rules, i18n.N(v.length[0], "Exactly %d character.", "Exactly %d characters.", v.length[0]))
	default:
		d.Rules = append(d.Rules, i18n.T("At most %d characters.", v.length[1]))
	}
	if v.codes != nil {
		d.Values = v.codes.describe()
	}
	for _, p := range v.positions {
		if codes := p.value.codes; codes != nil {
			d.Rules = append(d.Rules, i18n.T("Position %s: %s.", p.name, i18n.T("%s (%s)", i18n.Phrase(p.value.label), codes.list())))
		} else {
			d.Rules = append(d.Rules, i18n.T("Position %s: %s.", p.name, i18n.Phrase(p.value.label)))
		}
	}
}

func (l *codeList) describe() []Value {
	values := make([]Value, 0, len(l.keys))
	for _, code := range l.keys {
		if !l.values[code].Deprecated {
			values = append(values, Value{code, i18n.Phrase(l.values[code].Label)})
		}
	}
	return values
}

// Lines sets a description out as text, with a line to each paragraph or value.
// Indented lines belong to the line above them. It lists at most limit values of each part.
func (d Description) Lines(lang *i18n.Language, limit int) []string {
	lines := []string{d.Heading(lang)}
	for _, text := range append([]i18n.Text{d.Guidance}, d.Rules...) {
		if !text.IsZero() {
			lines = append(lines, "  "+lang.Say(text))
		}
	}
	if d.Open {
		lines = append(lines, "  "+lang.Say(i18n.T("Known values; there may be others:")))
	}
	for _, v := range d.Values[:min(limit, len(d.Values))] {
		if v.Code == marc.Blank && v.Label.IsZero() && len(d.Values) == 1 {
			break // an undefined indicator
		}
		lines = append(lines, strings.TrimRight("    "+strings.ReplaceAll(v.Code, marc.Blank, "#")+"  "+lang.Say(v.Label), " "))
	}
	if more := len(d.Values) - limit; more > 0 {
		lines = append(lines, "    "+lang.Say(i18n.T("and %d more", more)))
	}
	for i, part := range d.Parts {
		if i == 0 || len(part.Name) != len(d.Parts[i-1].Name) {
			lines = append(lines, "")
		}
		lines = append(lines, part.Lines(lang, limit)...)
	}
	for i, example := range d.Examples {
		if i == 0 {
			lines = append(lines, "", lang.Say(i18n.T("Examples")))
		}
		lines = append(lines, "  "+example)
	}
	return lines
}

// Heading returns the name, the label and the traits on one line.
func (d Description) Heading(lang *i18n.Language) string {
	name := d.Name
	if i := slices.Index(indicatorParts[:], name); i >= 0 {
		name = lang.Say(i18n.T("Indicator %d:", i+1))
	} else if len(name) == 1 {
		name = "$" + name
	}
	heading := name + " " + lang.Say(d.Label)
	for _, trait := range d.Traits {
		heading += " · " + lang.Say(trait)
	}
	return heading
}
