// Package spec knows the cataloguing rules. A [Schema] turns a record into its
// findings and their fixes, and describes fields. The rules are data in Avram's
// JSON format; those of COMARC/B are built in.
package spec

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"fusha/marc"
	"fusha/marc/i18n"
)

// BuiltIn is the name by which [Load] takes the COMARC/B schema.
const BuiltIn = "comarc-b"

//go:embed comarc-b/*.json
var builtInFiles embed.FS

// Schema is a set of field definitions. It never changes, and is safe for concurrent use.
type Schema struct {
	title    string
	numbered *[1000]*fieldDef
	// named has the other tags, such as the leader's.
	named map[string]*fieldDef
	all   []*fieldDef
	// expected are the fields that a whole record should have.
	expected []*fieldDef
	// foreign, if not nil, serves for records that are plainly not COMARC.
	foreign *Schema
	ignored map[string]bool
}

// Load reads Avram schemas, each from a file or by the name [BuiltIn], and lays
// each over those before it: a later one adds fields and subfields, and changes
// the keys that it gives. With no names it returns COMARC/B, and records that
// are plainly MARC 21 or UNIMARC get structural checks only.
func Load(names ...string) (*Schema, error) {
	if len(names) == 0 {
		s, err := Load(BuiltIn)
		if err == nil {
			s.foreign = &Schema{numbered: new([1000]*fieldDef)}
		}
		return s, err
	}
	var layers avramSchema
	var s *Schema
	for _, name := range names {
		var err error
		if name == BuiltIn {
			err = layers.add(builtInParts()...)
		} else {
			err = layers.addFile(name)
		}
		if err == nil {
			s, err = layers.compile()
		}
		if err != nil {
			return nil, i18n.T("schema %s: %s", name, err)
		}
	}
	return s, nil
}

func builtInParts() (parts []string) {
	files, _ := builtInFiles.ReadDir(BuiltIn) // embedded, so it cannot fail
	for _, file := range files {
		data, _ := builtInFiles.ReadFile(BuiltIn + "/" + file.Name())
		parts = append(parts, string(data))
	}
	return parts
}

func (s *avramSchema) addFile(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if err := checkSyntax(data); err != nil {
		return err
	}
	return s.add(string(data))
}

// add lays documents over the schema, which keeps its own title if it has one.
func (s *avramSchema) add(documents ...string) error {
	d, title := &decoder{members: map[reflect.Type]map[string][]int{}}, s.Title
	for _, document := range documents {
		if err := decode(d, s, gjson.Parse(document)); err != nil {
			return err
		}
	}
	if s.Title = cmp.Or(title, s.Title); s.Family != "" && s.Family != "marc" {
		return i18n.T("family: %q is not the MARC family", s.Family)
	}
	return nil
}

// Avram returns the built-in schema as one Avram document.
func Avram() ([]byte, error) {
	whole := map[string]json.RawMessage{}
	fields := map[string]json.RawMessage{}
	for _, data := range builtInParts() {
		if err := json.Unmarshal([]byte(data), &whole); err != nil {
			return nil, err
		}
		if err := json.Unmarshal(whole["fields"], &fields); err != nil {
			return nil, err
		}
	}
	var err error
	if whole["fields"], err = json.Marshal(fields); err != nil {
		return nil, err
	}
	return json.MarshalIndent(whole, "", "  ")
}

func (s *Schema) field(tag string) *fieldDef {
	if n := tagNumber(tag); n >= 0 {
		return s.numbered[n]
	}
	return s.named[tag]
}

// tagNumber returns the value of a tag of three digits, or -1.
func tagNumber(tag string) int {
	if len(tag) != 3 || tag[0]-'0' > 9 || tag[1]-'0' > 9 || tag[2]-'0' > 9 {
		return -1
	}
	return int(tag[0]-'0')*100 + int(tag[1]-'0')*10 + int(tag[2]-'0')
}

// For returns the schema that applies to a record: s itself, or one that knows
// no field if the record is plainly in another format and none was named.
func (s *Schema) For(rec *marc.Record) *Schema {
	if s.foreign != nil && isForeign(rec) {
		return s.foreign
	}
	return s
}

func isForeign(rec *marc.Record) bool {
	const unimarcCodedData = 30 // UNIMARC packs 100 $a; COMARC has no such subfield
	var has200, has245 bool
	for i := range rec.Fields {
		switch f := &rec.Fields[i]; tagNumber(f.Tag) {
		case 1, 8:
			if f.Kind == marc.Control {
				return true
			}
			// COMARC's own label, with its script of cataloguing, settles it.
			if f.Tag == "001" && f.Index("7") >= 0 {
				return false
			}
		case 100:
			if coded := f.Get("a"); len(coded) >= unimarcCodedData && isDigits(coded[:4]) {
				return true
			}
		case 200:
			has200 = true
		case 245:
			has245 = true
		}
	}
	return has245 && !has200
}

// IsExcerpt reports whether a record has neither a leader nor a 001. Rules that
// demand the presence of a field do not apply to an excerpt.
func IsExcerpt(rec *marc.Record) bool {
	for i := range rec.Fields {
		if f := &rec.Fields[i]; f.Kind == marc.Leader || f.Tag == "001" {
			return false
		}
	}
	return true
}

// Ignoring returns a schema that leaves out the findings with any of these rule
// names or tags. In a tag, X stands for any digit.
func (s *Schema) Ignoring(names ...string) (*Schema, error) {
	quiet := *s
	quiet.ignored = map[string]bool{}
	maps.Copy(quiet.ignored, s.ignored)
	for _, name := range names {
		switch digits := strings.NewReplacer("X", "0", "x", "0").Replace(name); {
		case tagNumber(digits) >= 0:
			for n := range 1000 {
				if tag := formatTag(n); marc.MatchTag(name, tag) {
					quiet.ignored[tag] = true
				}
			}
		case marc.ValidTag(name) || slices.Contains(s.Rules(), name):
			quiet.ignored[name] = true
		default:
			return nil, i18n.T("%q is neither a tag nor a rule; the rules are %s", name, strings.Join(s.Rules(), ", "))
		}
	}
	if s.foreign != nil {
		foreign := *s.foreign
		foreign.ignored, quiet.foreign = quiet.ignored, &foreign
	}
	return &quiet, nil
}

func formatTag(n int) string {
	return string([]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)})
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}
