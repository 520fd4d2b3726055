package tui

import (
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec"
	"fusha/tui/internal/caret"
)

func (m *model) pickTag(text string) {
	use := func(tag string) func() {
		return func() {
			m.edit(single, func(rec *marc.Record) caret.Caret {
				f := &rec.Fields[m.caret.Field]
				f.Tag = tag
				m.fitToTag(f)
				field, _ := m.schema().Describe(tag)
				first, _ := field.Part("ind1")
				second, _ := field.Part("ind2")
				// With no indicator to choose, typing goes straight on in the value.
				if len(first.Values) == 1 && len(second.Values) == 1 && second.Values[0].Code == marc.Blank {
					return caret.Caret{Field: m.caret.Field, Part: caret.Value(0)}
				}
				return caret.Caret{Field: m.caret.Field}.Tab(rec, 1)
			})
		}
	}
	var items []item
	for _, tag := range m.schema().Tags() {
		if tag.Code != marc.LeaderTag {
			items = append(items, item{code: marc.Printable(tag.Code), label: m.say(tag.Label), also: m.allNames(tag.Label), choose: use(tag.Code)})
		}
	}
	p := m.pick(i18n.T("Choose a field by its name or tag"), items)
	p.other = func(text string) []item {
		if _, known := m.schema().Describe(text); known || !marc.ValidTag(text) || text != strings.ToUpper(text) {
			return nil
		}
		return []item{{code: text, label: m.say(i18n.T("Use this tag")), choose: use(text)}}
	}
	p.input.SetValue(marc.Printable(text))
	p.filter()
}

// allNames returns a name in every language, since people search in the one that they learned it in.
func (m *model) allNames(name i18n.Text) string {
	if m.languages == nil {
		for _, code := range i18n.Codes() {
			if language, err := i18n.Load(code); err == nil {
				m.languages = append(m.languages, language)
			}
		}
	}
	var names []string
	for _, language := range m.languages {
		names = append(names, language.Say(name))
	}
	return strings.Join(names, " ")
}

// values returns what may stand in the part under the caret.
func (m *model) values() []spec.Value {
	field, part, _ := m.described()
	var values []spec.Value
	switch {
	case m.pendingCode || m.caret.Part.IsCode():
		for _, sub := range field.Parts {
			own := !m.pendingCode && m.field().Subfields[m.caret.Part.Subfield()].Code == sub.Name
			if len(sub.Name) == 1 && (own || !sub.Once || m.field().Get(sub.Name) == "") {
				values = append(values, spec.Value{Code: sub.Name, Label: sub.Label})
			}
		}
	case m.inSystemCode():
		for _, code := range m.systemCodes() {
			i := slices.IndexFunc(part.Values, func(v spec.Value) bool { return v.Code == code })
			if values = append(values, spec.Value{Code: code}); i >= 0 {
				values[len(values)-1].Label = part.Values[i].Label
			}
		}
	default:
		values = part.Values
	}
	return values
}

func (m *model) pickValue() {
	if m.caret.Part == caret.Tag {
		m.pickTag("")
		return
	}
	var items []item
	for _, v := range m.values() {
		items = append(items, item{code: m.showBlank(v.Code), label: m.say(v.Label), also: v.Label.String(), choose: func() { m.setPart(v.Code) }})
	}
	if len(items) == 0 {
		m.tell(i18n.T("This part has no list of values."))
		return
	}
	m.pick(i18n.T("Choose a value"), items)
}

func (m *model) pickCharacter() {
	var items []item
	add := func(character string, name i18n.Text) {
		items = append(items, item{code: marc.Printable(character), label: m.say(name), also: name.String(), choose: func() { m.pasteText(character) }})
	}
	for _, letter := range []struct {
		lower string
		name  i18n.Text
	}{
		{"ë", i18n.T("e with diaeresis")}, {"ç", i18n.T("c with cedilla")}, {"č", i18n.T("c with caron")}, {"ć", i18n.T("c with acute")},
		{"đ", i18n.T("d with stroke")}, {"š", i18n.T("s with caron")}, {"ž", i18n.T("z with caron")},
	} {
		add(letter.lower, letter.name)
		add(strings.ToUpper(letter.lower), i18n.T("%s, capital", letter.name))
	}
	add("\u0098", i18n.T("non-sort begin (U+0098)"))
	add("\u009c", i18n.T("non-sort end (U+009C)"))
	add("\u0088", i18n.T("non-sort begin, older code (U+0088)"))
	add("\u0089", i18n.T("non-sort end, older code (U+0089)"))
	add("≠", i18n.T("non-sort sign as COBISS shows it, before and after"))
	m.pick(i18n.T("Insert a character"), items)
}

func (m *model) showPalette() {
	var items []item
	for _, c := range m.commands {
		if !c.movement {
			items = append(items, item{label: m.say(c.name), note: m.keyNames(c), also: c.name.String() + " " + c.also, choose: func() { c.run(m) }})
		}
	}
	m.pick(i18n.T("Commands"), items)
}
