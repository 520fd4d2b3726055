package spec

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"fusha/marc/i18n"
)

// A shape says what may stand at a place in an Avram schema: "string",
// "boolean", "number", "[shape]" for a list, "{shape}" for an object with any
// keys, the name of one of objectShapes, "*" for anything, or choices joined by "|".
const (
	textShapes  = "label:string description:string url:string "
	dateShapes  = "created:string modified:string "
	valueShapes = textShapes + "pattern:string groups:* codes:string|{code} "
	partShapes  = valueShapes + dateShapes + "positions:{position} repeatable:boolean required:boolean deprecated:boolean " +
		"examples:[string] rules:[*] pica3:string total:number records:number categories:[string] code:string " +
		"_unknown:[string] _recommended:boolean "
)

var objectShapes = map[string]string{
	"schema": dateShapes + "title:string description:string url:string uri:string profile:string family:string $schema:string " +
		"language:string records:number rules:[*] fields:{field} codelists:{codelist}",
	"codelist":  dateShapes + "title:string description:string url:string codes:{code}",
	"code":      textShapes + dateShapes + "code:string deprecated:boolean records:number",
	"position":  valueShapes + "flags:string|{code} start:number end:number",
	"type":      valueShapes + "positions:{position}",
	"indicator": valueShapes,
	"field": partShapes + "tag:string indicator1:null|string|indicator indicator2:null|string|indicator subfields:{subfield} types:{type} " +
		"_local:boolean _repeatableUnless:[string] _blankTolerated:boolean _embeds:{string} _variantOf:variant _rules:[rule] _template:template",
	"subfield": partShapes + "_suggested:string|{code} _allow:string _forbid:string _expect:string _severity:string _length:[number] " +
		"_check:string _after:string _directlyAfter:string _mistakenAs:string _literalDollar:boolean",
	"variant":  "tag:string differs:boolean sameIndicator1:boolean unnumbered:boolean",
	"rule":     "rule:string when:[string] at:string message:string severity:string set:string",
	"template": "indicators:string subfields:[string]",
}

// checkShape returns an error that names the first key of a schema which is unknown or of the wrong type.
func checkShape(data []byte) error {
	var root any // JSON of unknown shape is what this function is for
	if err := json.Unmarshal(data, &root); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return i18n.T("line %d is not valid JSON: %s", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return err
	}
	members := map[string]map[string]string{}
	for name, list := range objectShapes {
		members[name] = map[string]string{}
		for member := range strings.FieldsSeq(list) {
			key, shape, _ := strings.Cut(member, ":")
			members[name][key] = shape
		}
	}
	if object, _ := root.(map[string]any); object["fields"] == nil {
		return i18n.T("the key \"fields\" is missing")
	}
	return fitShape(root, "schema", "", members)
}

func fitShape(value any, shapes, path string, members map[string]map[string]string) error {
	if shapes == "code" {
		shapes = "string|code"
	}
	for shape := range strings.SplitSeq(shapes, "|") {
		fits := shape == "*"
		switch v := value.(type) {
		case nil:
			fits = fits || shape == "null"
		case string:
			fits = fits || shape == "string"
		case bool:
			fits = fits || shape == "boolean"
		case float64:
			fits = fits || shape == "number" && v == float64(int32(v))
		case []any:
			for i := 0; shape[0] == '[' && i < len(v); i++ {
				if err := fitShape(v[i], shape[1:len(shape)-1], path, members); err != nil {
					return err
				}
			}
			fits = fits || shape[0] == '['
		case map[string]any:
			if shape[0] == '{' || members[shape] != nil {
				return fitMembers(v, shape, path, members)
			}
		}
		if fits {
			return nil
		}
	}
	return i18n.T("%s: the value has the wrong type; expected %s", path, describeShape(shapes, members))
}

func fitMembers(object map[string]any, shape, path string, members map[string]map[string]string) error {
	for _, key := range slices.Sorted(maps.Keys(object)) {
		inner, at := members[shape][key], strings.TrimPrefix(path+"."+key, ".")
		switch {
		case shape[0] == '{':
			inner = shape[1 : len(shape)-1]
		case inner == "" && strings.HasPrefix(key, "_"):
			continue
		case inner == "":
			return i18n.T("%s: Avram has no such key", at)
		}
		if err := fitShape(object[key], inner, at, members); err != nil {
			return err
		}
	}
	return nil
}

func describeShape(shapes string, members map[string]map[string]string) string {
	choices := strings.Split(shapes, "|")
	for i, shape := range choices {
		if shape[0] == '{' || members[shape] != nil {
			choices[i] = "object"
		} else if shape[0] == '[' {
			choices[i] = "array"
		}
	}
	return strings.Join(choices, ", ")
}
