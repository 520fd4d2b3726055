package query

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// plainForms are the letters and signs that Unicode does not decompose.
var plainForms = map[rune]string{
	'đ': "d", 'ł': "l", 'ø': "o", 'ß': "ss", 'æ': "ae", 'œ': "oe", 'ı': "i", 'ς': "σ",
	'’': "'", '‘': "'", 'ʼ': "'", '\u00a0': " ", '≠': "",
}

func foldRune(r rune) string {
	if plain, ok := plainForms[unicode.ToLower(r)]; ok {
		return plain
	}
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Cf) || r >= 0x80 && r < 0xa0 {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(string(r)))
}

// twoByteForms has the Latin, Greek and Cyrillic letters ready.
var twoByteForms = sync.OnceValue(func() (forms *[0x800]string) {
	forms = new([0x800]string)
	for r := utf8.RuneSelf; r < len(forms); r++ {
		forms[r] = foldRune(rune(r))
	}
	return forms
})

var asciiForms = func() (forms [utf8.RuneSelf]byte) {
	for c := range forms {
		forms[c] = byte(unicode.ToLower(rune(c)))
	}
	return forms
}()

// appendFolded appends text without case, diacritics and non-sort marks.
func appendFolded(dst []byte, text string) []byte {
	var forms *[0x800]string
	for i := 0; i < len(text); i++ {
		if c := text[i]; c < utf8.RuneSelf {
			dst = append(dst, asciiForms[c])
			continue
		}
		if forms == nil {
			forms = twoByteForms()
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case size == 1:
			dst = append(dst, text[i])
		case size > 2:
			dst = append(dst, foldRune(r)...)
		case len(forms[r]) == 2:
			dst = append(dst, forms[r][0], forms[r][1])
		default:
			dst = append(dst, forms[r]...)
		}
		i += size - 1
	}
	return dst
}

// Fold returns text as a search sees it: Çështje becomes ceshtje.
func Fold(text string) string { return string(appendFolded(nil, text)) }

// foldMapped also returns, for each byte of the result and for its end, the
// offset in text of the character that it comes from.
func foldMapped(text string) (folded []byte, offsets []int) {
	for i := 0; i < len(text); {
		_, size := utf8.DecodeRuneInString(text[i:])
		for folded = appendFolded(folded, text[i:i+size]); len(offsets) < len(folded); {
			offsets = append(offsets, i)
		}
		i += size
	}
	return folded, append(offsets, len(text))
}
