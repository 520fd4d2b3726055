package spec

import (
	"slices"
	"strconv"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
)

// rule gives a finding when all its conditions hold.
type rule struct {
	avramRule
	severity Severity
	when     []condition
}

// reference names a field, or a part of this field or of the first with a tag.
type reference struct{ tag, part string }

// condition is one of: "REF", "no REF", "REF = VALUE…", "REF != VALUE…",
// "REF = REF", "REF < REF" and "occurrence > N", where REF is like $a, ind1,
// 700 or 001$c, and # stands for a blank.
type condition struct {
	reference
	operator string
	values   []string
	other    reference
	limit    int
}

func parseReference(text string) (r reference, ok bool) {
	if len(text) >= 3 && isDigits(text[:3]) {
		r.tag, text = text[:3], text[3:]
	}
	code, isSubfield := strings.CutPrefix(text, "$")
	if isSubfield && !marc.ValidCode(code) || !isSubfield && text != "" && text != ind1 && text != ind2 {
		return reference{}, false
	}
	r.part = code
	return r, true
}

func parseCondition(text string) (c condition, ok bool) {
	switch words := strings.Fields(text); {
	case len(words) == 1:
		c.reference, ok = parseReference(words[0])
	case len(words) == 2 && words[0] == "no":
		c.operator = "no"
		c.reference, ok = parseReference(words[1])
	case len(words) == 3 && words[0] == "occurrence" && words[1] == ">":
		limit, err := strconv.Atoi(words[2])
		return condition{operator: ">", limit: limit}, err == nil
	case len(words) >= 3 && slices.Contains([]string{"=", "!=", "<"}, words[1]):
		c.reference, ok = parseReference(words[0])
		c.operator = words[1]
		if other, _ := parseReference(words[2]); other.part != "" {
			c.other = other
		}
		for _, value := range words[2:] {
			c.values = append(c.values, strings.ReplaceAll(value, "#", marc.Blank))
		}
		ok = ok && c.part != "" && (c.operator != "<" || c.other.part != "")
	}
	return c, ok
}

// lookUp returns what a reference names, or "" if it is missing or empty.
func (c *checker) lookUp(r reference, f *marc.Field) string {
	if r.tag != "" {
		if f = c.rec.Field(r.tag); f == nil {
			return ""
		}
	}
	switch len(r.part) {
	case 0:
		return f.Tag
	case 1:
		return filled(f, r.part)
	}
	return f.Indicators[r.part[3]-'1']
}

func (c *checker) holds(conditions []condition, f *marc.Field) bool {
	for i := range conditions {
		if !c.holdsOne(&conditions[i], f) {
			return false
		}
	}
	return true
}

func (c *checker) holdsOne(when *condition, f *marc.Field) bool {
	value := c.lookUp(when.reference, f)
	switch {
	case when.operator == "":
		return value != ""
	case when.operator == "no":
		return value == "" && (when.tag == "" || !c.excerpt)
	case when.operator == ">":
		return c.occurrence > when.limit
	case value == "":
		return false
	case when.other.part == "":
		return slices.Contains(when.values, value) == (when.operator == "=")
	}
	other := c.lookUp(when.other, f)
	if when.operator == "<" {
		return isDigits(value) && isDigits(other) && len(value) == len(other) && value < other
	}
	return other != "" && (value == other) == (when.operator == "=")
}

func (c *checker) rule(f *marc.Field, r *rule) {
	if !c.holds(r.when, f) {
		return
	}
	subfield := f.Index(r.At)
	// A part that has a finding already is not blamed again, nor trusted to blame another.
	for _, earlier := range c.findings[c.from:] {
		if earlier.Part != "" && (earlier.Part == r.At || slices.ContainsFunc(r.when, func(w condition) bool { return w.tag == "" && w.part == earlier.Part })) {
			return
		}
	}
	found := c.add(r.Rule, r.severity, subfield, r.At, i18n.Phrase(r.Message))
	switch i := slices.Index(indicatorParts[:], r.At); {
	case i >= 0 && r.Set != "":
		found.Fix = c.indicatorFix(i, r.Set)
	case len(r.At) == 1 && (r.Set != "" || subfield < 0):
		found.Unfinished, found.Fix = subfield < 0, setSubfieldFix(c.at, c.schema.field(f.Tag), r.At, r.Set)
	}
	// Either side of a contradiction may be the wrong one.
	if found.Fix != nil {
		found.Fix.Automatic = false
	}
}
