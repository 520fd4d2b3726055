package spec

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec/internal/pattern"
)

// fieldDef is a field's definition in the form that checking is fast with.
type fieldDef struct {
	*avramField
	tag string
	// index is its place among the schema's fields.
	index      int
	value      *valueDef
	types      map[string]*valueDef
	indicators [2]*valueDef
	subfields  []*subfieldDef
	byCode     [128]*subfieldDef
	// expected are the subfields that are required or recommended.
	expected []*subfieldDef
	// closed is set if the subfields are all known.
	closed           bool
	repeatableUnless []condition
	rules            []rule
	// variant is the field that holds this one's variants, and heading the reverse.
	variant, heading *fieldDef
}

type subfieldDef struct {
	*avramSubfield
	code      string
	value     *valueDef
	suggested *codeList
}

// valueDef is what a value must be like.
type valueDef struct {
	label, expect          string
	severity               Severity
	pattern, allow, forbid *pattern.Pattern
	codes, flags           *codeList
	positions              []position
	length                 []int
	check                  numberCheck
}

type position struct {
	name       string
	start, end int
	value      *valueDef
}

type codeList struct {
	ordered[avramCode]
	// ranges are codes such as 001-999.
	ranges [][2]string
	// width is the length of every code, or 0 if they differ.
	width int
}

func (l *codeList) find(code string) *avramCode {
	if found := l.values[code]; found != nil {
		return found
	}
	for _, r := range l.ranges {
		if len(code) == len(r[0]) && isDigits(code) && code >= r[0] && code <= r[1] {
			return l.values[r[0]+"-"+r[1]]
		}
	}
	return nil
}

// compiler remembers the first fault in a schema, and shares what repeats.
type compiler struct {
	source   *avramSchema
	lists    map[string]*codeList
	patterns map[string]*pattern.Pattern
	err      error
}

func (c *compiler) fail(path string, why error) {
	if c.err == nil {
		c.err = i18n.T("%s: %s", path, why)
	}
}

func (source *avramSchema) compile() (*Schema, error) {
	c := compiler{source: source, lists: map[string]*codeList{}, patterns: map[string]*pattern.Pattern{}}
	s := &Schema{title: source.Title, numbered: new([1000]*fieldDef), named: map[string]*fieldDef{}}
	for i, key := range slices.Sorted(slices.Values(source.Fields.keys)) {
		tag := strings.Replace(key, "LEADER", marc.LeaderTag, 1)
		def := c.field(tag, source.Fields.values[key])
		def.index, s.all = i, append(s.all, def)
		if n := tagNumber(tag); n >= 0 {
			s.numbered[n] = def
		} else {
			s.named[tag] = def
		}
		if def.Required || def.Recommended {
			s.expected = append(s.expected, def)
		}
	}
	for _, def := range s.all {
		if def.VariantOf == nil {
			continue
		}
		if def.heading = s.field(def.VariantOf.Tag); def.heading == nil {
			c.fail("fields."+def.tag+"._variantOf", i18n.T("there is no field %s", def.VariantOf.Tag))
		} else {
			def.heading.variant = def
		}
	}
	return s, c.err
}

func (c *compiler) field(tag string, source *avramField) *fieldDef {
	path := "fields." + tag
	def := &fieldDef{avramField: source, tag: tag, value: c.value(path, &source.avramValue)}
	if source.Tag != "" && source.Tag != tag && tag != marc.LeaderTag {
		c.fail(path+".tag", i18n.T("%q differs from its key", source.Tag))
	}
	def.closed = source.Subfields.values != nil && !slices.Contains(source.Unknown, "subfields")
	for i, indicator := range [2]*avramIndicator{&source.Indicator1, &source.Indicator2} {
		if indicator.undefined {
			def.indicators[i] = undefinedIndicator
		} else if indicator.given {
			def.indicators[i] = c.valueOrAny(path+".indicator"+strconv.Itoa(i+1), &indicator.avramValue)
		}
	}
	for name, typed := range source.Types.values {
		if def.types == nil {
			def.types = map[string]*valueDef{}
		}
		def.types[strings.ToLower(name)] = c.valueOrAny(path+".types."+name, typed)
	}
	for _, code := range source.Subfields.keys {
		sub := c.subfield(path+".subfields."+code, code, source.Subfields.values[code])
		if def.subfields = append(def.subfields, sub); len(code) == 1 && code[0] < 128 {
			def.byCode[code[0]] = sub
		} else {
			c.fail(path+".subfields."+code, i18n.T("a subfield code is one ASCII character"))
		}
		if sub.Required || sub.Recommended {
			def.expected = append(def.expected, sub)
		}
	}
	def.repeatableUnless = c.conditions(path+"._repeatableUnless", source.RepeatableUnless)
	for _, r := range source.Rules {
		if r.Rule == "" || r.Message == "" || len(r.When) == 0 || len(r.At) > 1 && r.At != ind1 && r.At != ind2 {
			c.fail(path+"._rules", i18n.T("a rule needs rule, when and message, and at is a subfield code, ind1 or ind2"))
		}
		def.rules = append(def.rules, rule{r, c.severity(path+"._rules", r.Severity), c.conditions(path+"._rules", r.When)})
	}
	if t := source.Template; t != nil && (len(t.Indicators) != 2 || slices.Contains(t.Subfields, "")) {
		c.fail(path+"._template", i18n.T("a template needs two indicators, and a code for each subfield"))
	}
	return def
}

var undefinedIndicator = &valueDef{codes: &codeList{ordered: ordered[avramCode]{
	keys: []string{marc.Blank}, values: map[string]*avramCode{marc.Blank: {}},
}}}

func (c *compiler) subfield(path, code string, source *avramSubfield) *subfieldDef {
	if source.Code != "" && source.Code != code {
		c.fail(path+".code", i18n.T("%q differs from its key", source.Code))
	}
	v := c.valueOrAny(path, &source.avramValue)
	v.expect, v.length, v.severity = source.Expect, source.Length, c.severity(path+"._severity", source.Severity)
	if v.length != nil && len(v.length) != 2 {
		c.fail(path+"._length", i18n.T("a length is the least and the most, as in [1, 20]"))
	}
	v.allow, v.forbid = c.pattern(path+"._allow", source.Allow), c.pattern(path+"._forbid", source.Forbid)
	if v.check = numberChecks[source.Check]; v.check == nil && source.Check != "" {
		c.fail(path+"._check", i18n.T("%q is not one of %s", source.Check, strings.Join(slices.Sorted(maps.Keys(numberChecks)), ", ")))
	}
	return &subfieldDef{avramSubfield: source, code: code, value: v.orNil(), suggested: c.codes(source.Suggested)}
}

func (c *compiler) severity(path, name string) Severity {
	if name != "" && name != Error.String() && name != Warning.String() {
		c.fail(path, i18n.T("%q is not one of %s", name, "error, warning"))
	}
	if name == Warning.String() {
		return Warning
	}
	return Error
}

// orNil returns nil if any value will do.
func (v *valueDef) orNil() *valueDef {
	if v.pattern == nil && v.forbid == nil && v.codes == nil && v.flags == nil && v.positions == nil && v.length == nil && v.check == nil {
		return nil
	}
	return v
}

func (c *compiler) value(path string, source *avramValue) *valueDef {
	return c.valueOrAny(path, source).orNil()
}

func (c *compiler) valueOrAny(path string, source *avramValue) *valueDef {
	v := &valueDef{label: source.Label, pattern: c.pattern(path+".pattern", source.Pattern), codes: c.codes(source.Codes), flags: c.codes(source.Flags)}
	for name, inner := range source.Positions.values {
		first, last, isRange := strings.Cut(name, "-")
		if !isRange {
			last = first
		}
		start, _ := strconv.Atoi(first)
		end, _ := strconv.Atoi(last)
		if !isDigits(first) || !isDigits(last) || end < start || len(last) > 6 {
			c.fail(path+".positions."+name, i18n.T("a position is a number, or a rising range such as 00-04"))
			continue
		}
		p := position{name: name, start: start, end: end + 1, value: c.valueOrAny(path+".positions."+name, inner)}
		// Some schemas give single characters as the codes of a wider position, and mean flags.
		if codes := p.value.codes; codes != nil && codes.width == 1 && p.end-p.start > 1 {
			p.value.codes, p.value.flags = nil, codes
		}
		v.positions = append(v.positions, p)
	}
	slices.SortFunc(v.positions, func(a, b position) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	return v
}

func (c *compiler) pattern(path, expr string) *pattern.Pattern {
	if expr != "" && c.patterns[expr] == nil {
		var err error
		if c.patterns[expr], err = pattern.Compile(expr); err != nil {
			c.fail(path, err)
		}
	}
	return c.patterns[expr]
}

// codes returns nil for a list that the schema names but does not hold: Avram lets it live elsewhere.
func (c *compiler) codes(source *codesOrID) *codeList {
	if source == nil {
		return nil
	}
	if source.id != "" {
		if list, held := c.source.Codelists.values[source.id]; held && c.lists[source.id] == nil && list.Codes.id == "" {
			c.lists[source.id] = c.codes(&list.Codes)
		}
		return c.lists[source.id]
	}
	list := &codeList{ordered: source.codes}
	for i, code := range list.keys {
		if i == 0 {
			list.width = len(code)
		} else if len(code) != list.width {
			list.width = 0
		}
		if low, high, _ := strings.Cut(code, "-"); len(low) == len(high) && isDigits(low) && isDigits(high) {
			list.ranges = append(list.ranges, [2]string{low, high})
		}
	}
	return list
}

func (c *compiler) conditions(path string, texts []string) []condition {
	var conditions []condition
	for _, text := range texts {
		parsed, ok := parseCondition(text)
		if !ok {
			c.fail(path, i18n.T("%q is not a condition", text))
		}
		conditions = append(conditions, parsed)
	}
	return conditions
}

func (d *fieldDef) subfield(code string) *subfieldDef {
	if d == nil || len(code) != 1 || code[0] >= 128 {
		return nil
	}
	return d.byCode[code[0]]
}
