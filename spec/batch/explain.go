package batch

import (
	"io"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec"
)

// Explain prints what the schema says of a field, as in 606, or of a part of
// one, as in 606x or 606ind1. With no name it lists the fields.
func (j Job) Explain(name string) Outcome {
	const valuesPerPart = 40
	var lines []string
	name = strings.NewReplacer(" ", "", "$", "").Replace(name)
	tag, part := name[:min(3, len(name))], name[min(3, len(name)):]
	field, known := j.Schema.Describe(tag)
	switch inner, has := field.Part(part); {
	case name == "":
		for _, v := range j.Schema.Tags() {
			lines = append(lines, v.Code+" "+j.Language.Say(v.Label))
		}
	case !known:
		return j.Fail(i18n.T("field %s is not known; \"fusha explain\" lists the fields", tag))
	case part == "":
		lines = field.Lines(j.Language, valuesPerPart)
	case !has:
		return j.Fail(i18n.T("%[1]s has no known subfield $%[2]s; \"fusha explain %[1]s\" lists its subfields", tag, part))
	default:
		lines = append([]string{field.Heading(j.Language)}, inner.Lines(j.Language, math.MaxInt)...)
	}
	var out strings.Builder
	for _, line := range lines {
		text := strings.TrimLeft(line, " ")
		indent := line[:len(line)-len(text)]
		if text = marc.Printable(text); isTerminal(j.Stdout) {
			text = strings.ReplaceAll(ansi.Wrap(text, 78-len(indent), ""), "\n", "\n"+indent)
		}
		out.WriteString(indent + text + "\n")
	}
	return j.print(out.String())
}

// ExplainAvram prints the built-in schema.
func (j Job) ExplainAvram() Outcome {
	schema, err := spec.Avram()
	if err != nil {
		return j.Fail(err)
	}
	return j.print(string(schema) + "\n")
}

func (j Job) print(text string) Outcome {
	if _, err := io.WriteString(j.Stdout, text); err != nil {
		return j.Fail(err)
	}
	return Done
}
