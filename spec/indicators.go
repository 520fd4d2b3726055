package spec

import (
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
)

func (c *checker) indicators(values [2]string, tag string, def *fieldDef) {
	for i, value := range values {
		var allowed *valueDef
		if def != nil {
			allowed = def.indicators[i]
		}
		if allowed != undefinedIndicator || value != marc.Blank {
			c.indicator(i, value, tag, def, allowed)
		}
	}
}

func (c *checker) indicator(i int, value, tag string, def *fieldDef, allowed *valueDef) {
	if allowed != nil && allowed != undefinedIndicator && def.Unknown != nil && slices.Contains(def.Unknown, "indicators") {
		allowed = nil
	}
	var code *avramCode
	if allowed != nil && allowed.codes != nil {
		code = allowed.codes.find(value)
	}
	sound := len(value) == 1 && value[0] >= ' ' && value[0] < 0x7f
	if sound && (allowed == nil || allowed.pattern == nil && (allowed.codes == nil || code != nil && !code.Deprecated)) {
		return
	}
	name := [2]i18n.Text{i18n.T("The first indicator"), i18n.T("The second indicator")}[i]
	part, shown := indicatorParts[i], strings.ReplaceAll(value, marc.Blank, "#")
	switch {
	case allowed == undefinedIndicator:
		c.add(invalidIndicator, Error, -1, part, i18n.T("%s is not defined in %s. It must be blank, not \"%s\".", name, tag, shown)).Fix = c.indicatorFix(i, marc.Blank)
	case allowed != nil && allowed.codes != nil && code == nil:
		message := i18n.T("%s of %s cannot be \"%s\". Allowed: %s.", name, tag, value, allowed.codes.list())
		if value == marc.Blank {
			message = i18n.T("%s of %s cannot be blank. Allowed: %s.", name, tag, allowed.codes.list())
		}
		f := c.add(invalidIndicator, Error, -1, part, message)
		if f.Unfinished = value == marc.Blank; f.Unfinished && def.BlankTolerated {
			f.Severity = Warning
		}
		for _, meant := range [...]string{digitLike[value], blankLike[value]} {
			if meant != "" && allowed.codes.find(meant) != nil {
				f.Fix = c.indicatorFix(i, meant)
			}
		}
	case !sound:
		c.add(invalidIndicator, Error, -1, part, i18n.T("%s must be a digit or blank, not %s.", name, describeCharacter(value)))
	case allowed.pattern != nil && !allowed.pattern.Match(value):
		c.add(patternMismatch, Error, -1, part, i18n.T("%s \"%s\" does not match the pattern %s.", name, shown, allowed.pattern))
	case code != nil && code.Deprecated:
		c.add(deprecatedCode, Warning, -1, part, i18n.T("%s \"%s\" is no longer in use.", name, shown))
	}
}
