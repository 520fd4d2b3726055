package spec

import (
	"cmp"
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
)

const leaderSize = 24

// checker collects the findings of one record.
type checker struct {
	schema   *Schema
	rec      *marc.Record
	excerpt  bool
	findings []Finding

	// at is the position of the field being checked, and from where its findings start.
	at, from int
	// occurrence counts the fields with its tag so far, itself included.
	occurrence int
	// embedded is the tag of the embedded field being checked, whose $1 is at position host.
	embedded string
	host     int
	local    bool
}

// Check returns a record's findings in the order of their places, with one
// finding for one fault. It includes the record's own [marc.Record.Faults].
func (s *Schema) Check(rec *marc.Record) []Finding {
	c := checker{schema: s.For(rec), rec: rec, excerpt: IsExcerpt(rec)}
	var counts [256]uint8
	occurrences := counts[:]
	if len(c.schema.all) > len(counts) {
		occurrences = make([]uint8, len(c.schema.all))
	}
	linked := false
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if f.Kind > marc.Leader {
			continue
		}
		def := c.schema.field(f.Tag)
		c.at, c.from, c.local = i, len(c.findings), def != nil && def.Local
		if def != nil {
			occurrences[def.index] = min(occurrences[def.index], 254) + 1
			c.occurrence = int(occurrences[def.index])
			linked = linked || def.heading != nil || def.variant != nil
		}
		c.field(f, def)
	}
	if c.local = false; linked {
		c.links()
	}
	c.at = -1
	for _, def := range c.schema.expected {
		if occurrences[def.index] == 0 && !c.excerpt {
			c.missingField(def)
		}
	}
	c.faults()
	return c.sorted()
}

// add notes a finding on the current field, and returns it for details to be added.
func (c *checker) add(rule string, severity Severity, subfield int, part string, message i18n.Text) *Finding {
	f := Finding{Rule: rule, Severity: severity, Field: c.at, Subfield: subfield, Part: part, Message: message}
	if c.at >= 0 {
		f.Tag = c.rec.Fields[c.at].Tag
	}
	if c.local {
		f.Severity = Warning
	}
	if c.embedded != "" {
		f.Message = i18n.T("In the embedded %s: %s", c.embedded, message)
		if subfield < 0 {
			f.Subfield, f.Part = c.host, "1"
		}
	}
	c.findings = append(c.findings, f)
	return &c.findings[len(c.findings)-1]
}

func (c *checker) sorted() []Finding {
	if len(c.findings) == 0 {
		return nil
	}
	place := func(f Finding) int {
		switch {
		case f.Subfield >= 0:
			return 3 + f.Subfield
		case f.Part == "" || f.Part == ind1 || f.Part == ind2:
			return slices.Index(indicatorParts[:], f.Part) + 1
		}
		return 1 << 30
	}
	slices.SortStableFunc(c.findings, func(a, b Finding) int { return cmp.Or(a.Field-b.Field, place(a)-place(b)) })
	return slices.DeleteFunc(c.findings, func(f Finding) bool { return c.schema.ignored[f.Rule] || c.schema.ignored[f.Tag] })
}

func (c *checker) missingField(def *fieldDef) {
	severity, message := Error, i18n.T("The record has no %s (%s), which is required.", def.tag, i18n.Phrase(def.Label))
	if !def.Required {
		severity, message = Warning, i18n.T("The record has no %s (%s).", def.tag, i18n.Phrase(def.Label))
	}
	f := c.add(missingField, severity, -1, "", message)
	f.Tag, f.Unfinished = def.tag, true
	if def.tag != marc.LeaderTag {
		f.Fix = addFieldFix(c.schema.NewField(def.tag))
	}
}

// faults adds what the file's reader and writer said, unless a rule has said it already.
func (c *checker) faults() {
	for i := range c.rec.Faults {
		fault := &c.rec.Faults[i]
		if fault.Field >= len(c.rec.Fields) || fault.Rule == invalidTag || fault.Rule == invalidLeader {
			continue
		}
		c.at = fault.Field
		severity, subfield, part := Error, -1, ""
		if fault.Harm == marc.Doubt {
			severity = Warning
		}
		if fault.Field >= 0 && fault.Subfield >= 0 && fault.Subfield < len(c.rec.Fields[c.at].Subfields) {
			subfield, part = fault.Subfield, c.rec.Fields[c.at].Subfields[fault.Subfield].Code
		}
		if fault.Repair != nil {
			c.findings = slices.DeleteFunc(c.findings, func(f Finding) bool { return f.Field == c.at && f.Subfield == subfield })
		}
		if f := c.add(fault.Rule, severity, subfield, part, fault.Message); fault.Repair != nil {
			f.Fix = replaceFieldFix(c.at, subfield, fault.Repair, fault.RepairLabel)
		}
	}
}

func (c *checker) field(f *marc.Field, def *fieldDef) {
	switch {
	case f.Kind == marc.Leader && len(f.Value) != leaderSize:
		c.add(invalidLeader, Error, -1, "", i18n.T("The leader must have 24 characters, not %d.", len(f.Value)))
		return
	case def != nil:
		c.occurrenceOf(f, def)
	case !marc.ValidTag(f.Tag):
		c.add(invalidTag, Error, -1, "", i18n.T("The tag \"%s\" is not three digits or letters.", f.Tag)).Unfinished = len(f.Tag) < 3
	case len(c.schema.all) > 0 && f.Tag[0] != '9' && (f.Kind == marc.Data || f.Kind == marc.Control && c.schema.title != comarcTitle):
		c.add(undefinedField, Warning, -1, "", i18n.T("%s is not among the fields known from %s.", f.Tag, cmp.Or(c.schema.title, "--schema")))
	}
	if f.Kind == marc.Data {
		c.dataField(f, def)
	} else {
		c.flatField(f, def)
	}
}

// comarcTitle names the built-in schema. Its facts say nothing of flat fields such as 005.
const comarcTitle = "COMARC/B"

func (c *checker) occurrenceOf(f *marc.Field, def *fieldDef) {
	if def.Deprecated {
		c.add(deprecatedField, Warning, -1, "", i18n.T("%s (%s) is no longer in use.", f.Tag, i18n.Phrase(def.Label)))
	}
	if c.occurrence == 2 && !def.Repeatable && c.holds(def.repeatableUnless, f) {
		c.add(nonrepeatableField, Error, -1, "", i18n.T("%s (%s) cannot repeat.", f.Tag, i18n.Phrase(def.Label)))
	}
}

func (c *checker) flatField(f *marc.Field, def *fieldDef) {
	switch {
	case def == nil:
	case len(def.subfields) > 0:
		c.add(invalidFieldValue, Error, -1, "", i18n.T("%s (%s) must have indicators and subfields.", f.Tag, i18n.Phrase(def.Label)))
	default:
		c.value(def.value, subject{f.Tag, def.Label, -1, ""}, f.Value)
		for _, typed := range def.typesOf(f.Value) {
			c.value(typed, subject{f.Tag, def.Label, -1, ""}, f.Value)
		}
	}
	if len(c.findings) == c.from && f.Kind == marc.Control && !isPlain(f.Value) {
		c.text(f.Value, -1, "", nil)
	}
}

// typesOf returns the typed definitions that a flat value shows to apply: the
// one for all materials, and the one named after the value's first character.
func (d *fieldDef) typesOf(value string) []*valueDef {
	common := cmp.Or(d.types["all materials"], d.types["common"])
	if common == nil {
		return nil
	}
	if p := common.positions; len(p) > 0 && p[0].end == 1 && p[0].value.codes != nil && value != "" {
		if code := p[0].value.codes.find(value[:1]); code != nil {
			return []*valueDef{common, d.types[strings.ToLower(code.Label)]}
		}
	}
	return []*valueDef{common}
}

func (c *checker) dataField(f *marc.Field, def *fieldDef) {
	if def != nil && def.Subfields.values == nil && (def.value != nil || def.types != nil) {
		c.add(invalidFieldValue, Error, -1, "", i18n.T("%s (%s) has one value, without subfields.", f.Tag, i18n.Phrase(def.Label)))
		return
	}
	c.indicators(f.Indicators, f.Tag, def)
	own := len(f.Subfields)
	if def != nil && def.embeds() {
		own = c.embeddedFields(f, def)
	}
	empty := isEmpty(f)
	present := c.subfields(f, 0, own, def, nil, empty)
	switch {
	case empty && (len(f.Subfields) > 0 || def == nil || len(def.expected) == 0):
		c.emptyField(f, def)
	case def != nil:
		for _, sub := range def.expected {
			if !present.has(sub.code[0]) {
				c.missingSubfield(f, def, sub)
			}
		}
		for i := range def.rules {
			c.rule(f, &def.rules[i])
		}
	}
}

func isBlank(value string) bool {
	return value == "" || value[0] == ' ' && strings.TrimLeft(value, " ") == ""
}

func isEmpty(f *marc.Field) bool {
	for i := range f.Subfields {
		if f.Subfields[i].Value != "" {
			return false
		}
	}
	return true
}

func (c *checker) emptyField(f *marc.Field, def *fieldDef) {
	found := c.add(emptyField, Warning, -1, "", i18n.T("The field is empty."))
	if found.Unfinished = true; len(f.Subfields) == 1 {
		found.Subfield, found.Part = 0, f.Subfields[0].Code
	}
	if def == nil || !def.Required && !def.Recommended {
		found.Fix = dropFieldFix(c.at)
	}
}
