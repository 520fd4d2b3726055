package spec

import (
	"fmt"
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
)

const (
	linkCode      = "6"
	authorityCode = "3"
)

// link is a heading or a variant with a number in $6.
type link struct {
	def *fieldDef
	at  int
	// number is read leniently, so that a badly written one is only one fault.
	number int
	sound  bool
}

// linkNumber returns 0 for a value that is no number from 1 to 99.
func linkNumber(value string) (n int) {
	if value = strings.TrimSpace(value); len(value) > 3 || !isDigits(value) {
		return 0
	}
	for i := range len(value) {
		n = n*10 + int(value[i]-'0')
	}
	if n > 99 {
		return 0
	}
	return n
}

func (c *checker) links() {
	links := make([]link, 0, 16)
	for i := range c.rec.Fields {
		f := &c.rec.Fields[i]
		def := c.schema.field(f.Tag)
		if def == nil || def.heading == nil && def.variant == nil {
			continue
		}
		if value := filled(f, linkCode); value != "" && linkNumber(value) > 0 {
			links = append(links, link{def: def, at: i, number: linkNumber(value), sound: len(value) == 2 && isDigits(value)})
		} else if def.heading != nil && def.VariantOf.SameIndicator1 {
			c.at = i
			c.authorityVariant(f, def)
		}
	}
	find := func(def *fieldDef, number int) int {
		for i := range links {
			if links[i].def == def && links[i].number == number {
				return i
			}
		}
		return -1
	}
	for i, l := range links {
		c.at = l.at
		switch {
		case !l.sound || len(c.findings) > 0 && c.blamed(linkCode):
		case l.def.heading != nil:
			if heading := find(l.def.heading, l.number); heading >= 0 {
				c.variant(&c.rec.Fields[l.at], &c.rec.Fields[links[heading].at], l.def)
			} else {
				c.unlinkedVariant(l)
			}
		case find(l.def, l.number) < i:
			c.addLink(sharedLink, Warning, i18n.T("Another %s has $6 %02d too, so its variants belong to both.", l.def.tag, l.number))
		case find(l.def.variant, l.number) < 0:
			c.addLink(unlinkedHeading, Warning, i18n.T("No %s has $6 %02d.", l.def.variant.tag, l.number))
		}
	}
}

// blamed reports whether a part of the current field has a finding already.
func (c *checker) blamed(part string) bool {
	for i := range c.findings {
		if f := &c.findings[i]; f.Field == c.at && f.Part == part {
			return true
		}
	}
	return false
}

func (c *checker) addLink(rule string, severity Severity, message i18n.Text) *Finding {
	return c.add(rule, severity, c.rec.Fields[c.at].Index(linkCode), linkCode, message)
}

func (c *checker) unlinkedVariant(l link) {
	tag := l.def.heading.tag
	message := i18n.T("No %s has $6 %02d.", tag, l.number)
	if only := c.onlyHeading(l.def); only >= 0 {
		if number := linkNumber(c.rec.Fields[only].Get(linkCode)); number > 0 {
			message = i18n.T("No %[1]s has $6 %02[2]d. The only possible %[1]s has %02[3]d.", tag, l.number, number)
		}
	}
	c.addLink(unlinkedVariant, Error, message).Fix = c.relinkFix(l.def)
}

// onlyHeading returns the position of the one field that a variant can belong to, or -1.
func (c *checker) onlyHeading(variant *fieldDef) int {
	only := -1
	for i := range c.rec.Fields {
		if f := &c.rec.Fields[i]; f.Tag == variant.heading.tag && filled(f, authorityCode) == "" && !isEmpty(f) {
			if only >= 0 {
				return -1
			}
			only = i
		}
	}
	return only
}

// relinkFix links the current field to its only possible heading, if there is one.
func (c *checker) relinkFix(def *fieldDef) *Fix {
	only := c.onlyHeading(def)
	if only < 0 {
		return nil
	}
	headingValue := filled(&c.rec.Fields[only], linkCode)
	number := linkNumber(headingValue)
	switch {
	case number > 0:
		return setSubfieldFix(c.at, def, linkCode, fmt.Sprintf("%02d", number))
	case headingValue != "":
		return nil
	}
	at, value := c.at, fmt.Sprintf("%02d", max(1, linkNumber(c.rec.Fields[c.at].Get(linkCode))))
	return &Fix{Label: i18n.T("link to the %s as %s", def.heading.tag, value), apply: func(rec *marc.Record) Place {
		setSubfield(&rec.Fields[only], def.heading, linkCode, value)
		return Place{at, setSubfield(&rec.Fields[at], def, linkCode, value)}
	}}
}

func (c *checker) variant(f, heading *marc.Field, def *fieldDef) {
	if def.VariantOf.Differs && sameForm(f, heading) {
		c.add(identicalVariant, Warning, -1, "", i18n.T("This variant is the same as its heading in %s.", heading.Tag))
	}
	if value := heading.Indicators[0]; def.VariantOf.SameIndicator1 && f.Indicators[0] != value && !c.blamed(ind1) {
		found := c.add(variantIndicator, Error, -1, ind1,
			i18n.T("The first indicator must be the same as in the linked %s: \"%s\".", heading.Tag, strings.ReplaceAll(value, marc.Blank, "#")))
		if allowed := def.indicators[0]; allowed != nil && allowed.accepts(value) {
			found.Fix = c.indicatorFix(0, value)
		}
	}
}

// authorityVariant checks a variant that $3 ties to its heading.
func (c *checker) authorityVariant(f *marc.Field, def *fieldDef) {
	number := filled(f, authorityCode)
	for i := 0; i < len(c.rec.Fields) && number != ""; i++ {
		if heading := &c.rec.Fields[i]; heading.Tag == def.heading.tag && heading.Get(authorityCode) == number {
			c.variant(f, heading, def)
			return
		}
	}
}

// sameForm compares the words of two fields, leaving out the subfields with a digit for a code.
func sameForm(a, b *marc.Field) bool {
	next := func(subs []marc.Subfield) []marc.Subfield {
		for len(subs) > 0 && (isDigits(subs[0].Code) || subs[0].Value == "") {
			subs = subs[1:]
		}
		return subs
	}
	x, y := next(a.Subfields), next(b.Subfields)
	hasWords := len(x) > 0
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = next(x[1:]), next(y[1:])
	}
	return hasWords && len(x)+len(y) == 0
}

// Linked returns the position of the next field that is linked with the one at
// a position, going round from a heading through its variants, or -1.
func (s *Schema) Linked(rec *marc.Record, at int) int {
	from := &rec.Fields[at]
	heading := s.For(rec).headingOf(from.Tag)
	if heading == nil {
		return -1
	}
	number, authority := linkNumber(from.Get(linkCode)), from.Get(authorityCode)
	for step := 1; step < len(rec.Fields); step++ {
		i := (at + step) % len(rec.Fields)
		f := &rec.Fields[i]
		if f.Tag != heading.tag && f.Tag != heading.variant.tag {
			continue
		}
		if heading.variant.VariantOf.Unnumbered || number > 0 && linkNumber(f.Get(linkCode)) == number || authority != "" && f.Get(authorityCode) == authority {
			return i
		}
	}
	return -1
}

// headingOf returns the heading of the pair that a tag belongs to, or nil.
func (s *Schema) headingOf(tag string) *fieldDef {
	switch def := s.field(tag); {
	case def == nil:
		return nil
	case def.variant != nil:
		return def
	default:
		return def.heading
	}
}

// AddVariant adds an empty variant, in tag order, for the heading at a
// position, and links the two with the heading's number or the next free one.
func (s *Schema) AddVariant(rec *marc.Record, at int) (Place, error) {
	s = s.For(rec)
	heading := &rec.Fields[at]
	def := s.field(heading.Tag)
	if def == nil || def.variant == nil {
		return Place{}, i18n.T("A variant is added to a heading, such as 606 or 701. Move to one first.")
	}
	if filled(heading, authorityCode) != "" {
		return Place{}, i18n.T("This heading has an authority link in $3, so its variants belong in the authority record.")
	}
	variant := s.NewField(def.variant.tag)
	if def.variant.VariantOf.SameIndicator1 && !def.variant.VariantOf.Unnumbered {
		variant.Indicators[0] = heading.Indicators[0]
	}
	if system := heading.Get("2"); system != "" && def.variant.subfield("2") != nil {
		setSubfield(&variant, def.variant, "2", system)
	}
	if !def.variant.VariantOf.Unnumbered {
		number := linkNumber(heading.Get(linkCode))
		for free := 1; number == 0 && free <= 99; free++ {
			if !slices.ContainsFunc(rec.Fields, func(f marc.Field) bool { return s.headingOf(f.Tag) == def && linkNumber(f.Get(linkCode)) == free }) {
				number = free
			}
		}
		if number == 0 {
			return Place{}, i18n.T("All the numbers from 01 to 99 are taken.")
		}
		setSubfield(heading, def, linkCode, fmt.Sprintf("%02d", number))
		setSubfield(&variant, def.variant, linkCode, fmt.Sprintf("%02d", number))
	}
	return Place{Field: insertInOrder(rec, variant)}, nil
}
