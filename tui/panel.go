package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec"
	"fusha/tui/internal/caret"
)

// panel explains the part under the caret, or shows the latest message.
func (m *model) panel() []string {
	height := 3
	if m.height < 20 {
		height = min(2, max(0, m.height-8))
	}
	if choosing := m.pendingCode || m.caret.Part == caret.Tag && m.begun == m.caret.Field; choosing && m.height >= 24 {
		height = 5
	}
	var lines []string
	switch {
	case m.task != nil && m.task.visible():
		lines = []string{m.progressLine(m.task.label, float64(m.task.reached.Load())/float64(max(1, m.doc.Snapshot().Len())))}
	case m.saving != nil && m.saving.visible():
		lines = []string{m.progressLine(i18n.T("Saving"), m.saving.job.Progress())}
	case !m.message.text.IsZero():
		lines = m.wrap(line{text: m.say(m.message.text), style: m.message.style})
	}
	if height = max(height, len(lines)); len(lines) < height {
		lines = append(lines, m.explainPart(height-len(lines))...)
	}
	lines = append(lines, make([]string, height)...)[:height]
	return slices.Concat([]string{m.rule("", "")}, lines, []string{m.mainHints()})
}

// panelRule also counts the fields that are out of sight.
func (m *model) panelRule(above, below int) string {
	left := m.hints(hint{"^P", i18n.T("All commands")})
	if above > 0 {
		left += "  " + m.say(i18n.T("↑ %d", above))
	}
	if below > 0 {
		left += "  " + m.say(i18n.T("↓ %d more", below))
	}
	return m.rule(left, m.fileState())
}

func (m *model) progressLine(label i18n.Text, share float64) string {
	return m.theme.Strong.Render(m.say(i18n.T("%s… %d%%. Esc cancels.", label, int(100*share))))
}

// fileState says how the whole file stands.
func (m *model) fileState() string {
	reached, done, err := m.survey.progress()
	if !done {
		if indexed := m.doc.Status().Indexed; indexed < 1 {
			return m.say(i18n.T("reading %d%%", int(100*indexed)))
		}
		return m.say(i18n.T("checking %d%%", 100*reached/max(1, m.doc.Snapshot().Len())))
	}
	var counts [2]int
	for _, r := range m.survey.byRule() {
		counts[r.example.Severity] += r.count
	}
	if err != nil || m.doc.Snapshot().Len() < 2 {
		return ""
	}
	if counts == [2]int{} {
		return m.say(i18n.T("no problems in the file"))
	}
	return m.say(i18n.T("whole file:")) + " " + m.counts(counts[spec.Error], counts[spec.Warning])
}

// mainHints always ends with the way to all the other keys.
func (m *model) mainHints() string {
	if m.pendingCode {
		return m.hints(hint{"a-z 0-9", i18n.T("Subfield code")}, hint{"Esc", i18n.T("Back")})
	}
	const shown, kept = 7, 1
	var hints []hint
	for _, c := range m.commands[:shown] {
		hints = append(hints, hint{strings.Replace(shownKeys(c)[0], "Ctrl+", "^", 1), c.short})
	}
	for len(hints) > 3 && ansi.StringWidth(m.hints(hints...)) > m.width {
		hints = slices.Delete(hints, len(hints)-kept-1, len(hints)-kept)
	}
	return m.hints(hints...)
}

// described returns the definitions of the caret's field, which may be an embedded one, and of its part.
func (m *model) described() (field, part spec.Description, ok bool) {
	f, name := m.field(), ""
	tag := f.Tag
	switch i := m.caret.Part.Subfield(); {
	case f.Kind != marc.Data:
	case i >= 0:
		tag, name = m.schema().TagAt(f, i), f.Subfields[i].Code
	case m.caret.Part != caret.Tag:
		name = [...]string{caret.Indicator1: "ind1", caret.Indicator2: "ind2"}[m.caret.Part]
	}
	field, _ = m.schema().Describe(tag)
	part, ok = field.Part(name)
	return field, part, ok
}

func (m *model) showBlank(code string) string {
	return strings.ReplaceAll(marc.Printable(code), marc.Blank, m.theme.Blank)
}

func (m *model) explainPart(height int) []string {
	f := m.field()
	field, part, hasPart := m.described()
	heading := m.say(i18n.T("%s", field.Heading(m.options.Language)))
	var body []i18n.Text
	var values []spec.Value
	prefix := ""
	switch {
	case f.Kind == marc.Unreadable:
		heading, body = m.say(i18n.T("Not a field")), []i18n.Text{i18n.T("Correct it to read like 606 ## $a text, or cut it with Ctrl+K. Left alone, it is kept as it is.")}
	case f.Kind == marc.Comment:
		heading = m.say(i18n.T("Comment"))
	case m.caret.Part == caret.Tag && !m.pendingCode && (len(f.Tag) < 3 || m.caret.Offset > 0 || field.Name == ""):
		typed := strings.Join(caret.TagCells(f.Tag)[:m.caret.Offset], "")
		if field.Name == "" {
			heading = m.say(i18n.T("Tag: type its three digits, or a word of the field's name"))
		}
		values = slices.DeleteFunc(m.schema().Tags(), func(v spec.Value) bool { return !strings.HasPrefix(v.Code, typed) || typed == "" })
	case field.Name == "":
		heading = m.say(i18n.T("%s: no definition is known, so only its structure is checked", f.Tag))
	case m.pendingCode:
		heading, values, prefix = m.under(field, m.say(i18n.T("new subfield: type its code"))), m.values(), "$"
	case m.caret.Part.IsCode():
		heading, values, prefix = m.under(field, m.say(i18n.T("subfield code"))), m.values(), "$"
	case hasPart:
		heading, values = m.under(field, m.say(i18n.T("%s", part.Heading(m.options.Language)))), m.nearValues()
		if body = []i18n.Text{part.Guidance}; part.Guidance.IsZero() {
			body = part.Rules
		}
	default:
		body = append([]i18n.Text{field.Guidance}, field.Rules...)
	}
	var sentences []string
	for _, text := range body {
		sentences = append(sentences, m.say(text))
	}
	lines := []string{m.theme.Strong.Render(m.shorten(heading, m.width))}
	if text := strings.TrimSpace(strings.Join(sentences, " ")); text != "" && (len(values) == 0 || height > 2 && m.caret.Part.IsValue()) {
		if lines = append(lines, m.wrap(line{text: text})...); len(values) > 0 {
			lines = append(lines[:1], m.shorten(text, m.width))
		}
	}
	lines = append(lines, m.flow(values, prefix, height-len(lines))...)
	if tip := m.linkTip(); len(lines) < height && tip != "" && !m.pendingCode {
		lines = append(lines, tip)
	}
	return lines
}

// under puts a part's heading behind as much of its field's name as there is room for.
func (m *model) under(field spec.Description, part string) string {
	name := marc.Printable(field.Name) + " " + m.say(field.Label)
	return m.shorten(name, max(len(field.Name)+1, m.width-ansi.StringWidth(part)-3)) + " " + m.theme.Pointer + " " + part
}

// nearValues puts first the values that start as the caret's does.
func (m *model) nearValues() []spec.Value {
	values := m.values()
	if !m.caret.Part.IsValue() {
		return values
	}
	typed := strings.ToLower(*m.caret.Text(m.rec))
	rank := func(v spec.Value) int {
		if code := strings.ToLower(v.Code); strings.HasPrefix(code, typed) {
			return min(1, len(code)-len(typed))
		}
		return 2
	}
	slices.SortStableFunc(values, func(a, b spec.Value) int { return rank(a) - rank(b) })
	return values
}

// flow sets out as many values as fit, with shorter names before it leaves any out.
func (m *model) flow(values []spec.Value, prefix string, height int) (lines []string) {
	if len(values) == 0 || height < 1 {
		return nil
	}
	more := m.hints(hint{"^O", i18n.T("list")})
	if m.completion() != "" {
		more = m.hints(hint{"Tab", i18n.T("completes")})
	}
	// A long list is cut short in any case, so its names stay whole.
	shortest := 10
	if len(values) > 20 || m.caret.Part.IsValue() && !m.pendingCode {
		shortest = m.width
	}
	for limit := max(shortest, m.width/2); limit >= shortest; limit -= 2 {
		lines = []string{""}
		for _, v := range values {
			entry := strings.TrimSpace(m.theme.Accent.Render(prefix+m.showBlank(v.Code)) + " " + m.shorten(m.say(v.Label), limit))
			if last := len(lines) - 1; lines[last] == "" || ansi.StringWidth(lines[last]+entry)+2 <= m.width {
				lines[last] = strings.TrimLeft(lines[last]+"  "+entry, " ")
			} else if lines = append(lines, entry); len(lines) > height {
				break
			}
		}
		if len(lines) <= height && m.completion() == "" {
			return lines
		}
	}
	lines = lines[:min(height, len(lines))]
	if last := &lines[len(lines)-1]; !m.pendingCode {
		*last = spread(m.shorten(*last, m.width-ansi.StringWidth(more)-2), more, m.width)
	}
	return lines
}

// linkTip names the keys that only headings and their variants have.
func (m *model) linkTip() string {
	var hints []hint
	heading := marc.Record{Fields: []marc.Field{m.field().Clone()}}
	if _, err := m.schema().AddVariant(&heading, 0); err == nil {
		hints = append(hints, hint{"^W", i18n.T("Add a variant")})
	}
	if m.schema().Linked(m.rec, m.caret.Field) >= 0 {
		hints = append(hints, hint{"^E", i18n.T("Go to the linked field")})
	}
	return m.hints(hints...)
}
