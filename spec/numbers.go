package spec

import (
	"strings"

	"fusha/marc/i18n"
)

// A numberCheck judges a standard number. Its rule is empty if all is well.
type numberCheck func(value string) (rule string, severity Severity, message i18n.Text)

var numberChecks = map[string]numberCheck{"isbn": checkISBN, "ismn": checkISMN, "issn": checkISSN, "issnOrOther": checkISSNOrOther}

// digitsOf returns the values of a number's characters, where a final X is 10.
// It returns none if there is anything but those and hyphens, or too many.
func digitsOf(value string, into *[13]byte) []byte {
	digits := into[:0]
	for i := range len(value) {
		switch c := value[i]; {
		case c == '-':
		case len(digits) == len(into):
			return nil
		case c-'0' <= 9:
			digits = append(digits, c-'0')
		case c == 'X' && i == len(value)-1:
			digits = append(digits, 10)
		default:
			return nil
		}
	}
	return digits
}

// modulo11 returns the check digit of an ISSN or a ten-digit ISBN.
func modulo11(body []byte) byte {
	sum := 0
	for i, d := range body {
		sum += int(d) * (len(body) + 1 - i)
	}
	return byte((11 - sum%11) % 11)
}

// modulo10 returns the check digit of a number of thirteen digits.
func modulo10(body []byte) byte {
	sum := 0
	for i, d := range body {
		sum += int(d) * (1 + i%2*2)
	}
	return byte((10 - sum%10) % 10)
}

func judgeNumber(kind, value string, digits []byte, check byte) (string, Severity, i18n.Text) {
	switch {
	case digits[len(digits)-1] != check:
		return invalidNumber, Error, i18n.T("The %s fails its check digit, so a digit is wrong. If it is printed so, it goes in $z.", kind)
	case strings.IndexByte(value, '-') < 0:
		return missingHyphens, Warning, i18n.T("The %s is written with its hyphens.", kind)
	}
	return "", Error, i18n.Text{}
}

func checkISBN(value string) (string, Severity, i18n.Text) {
	switch digits := digitsOf(value, new([13]byte)); {
	case len(digits) == 10:
		return judgeNumber("ISBN", value, digits, modulo11(digits[:9]))
	case len(digits) == 13 && digits[0] == 9 && digits[1] == 7 && digits[2] >= 8:
		return judgeNumber("ISBN", value, digits, modulo10(digits[:12]))
	}
	return invalidNumber, Error, i18n.T("An ISBN has 10 digits, or 13 starting with 978 or 979, and hyphens. A faulty one goes in $z.")
}

func checkISMN(value string) (string, Severity, i18n.Text) {
	long := value
	if rest, old := strings.CutPrefix(value, "M"); old {
		long = "9790" + rest
	}
	if digits := digitsOf(long, new([13]byte)); len(digits) == 13 && string(digits[:4]) == "\x09\x07\x09\x00" {
		return judgeNumber("ISMN", value, digits, modulo10(digits[:12]))
	}
	return invalidNumber, Error, i18n.T("An ISMN is M or 979-0, then nine digits, with hyphens. A faulty one goes in $z.")
}

func checkISSN(value string) (string, Severity, i18n.Text) {
	if digits := digitsOf(value, new([13]byte)); len(digits) == 8 && len(value) == 9 && value[4] == '-' {
		if digits[7] != modulo11(digits[:7]) {
			return invalidNumber, Error, i18n.T("The ISSN fails its check digit, so a digit is wrong.")
		}
		return "", Error, i18n.Text{}
	}
	return invalidNumber, Error, i18n.T("An ISSN has eight digits, with a hyphen after the fourth.")
}

// checkISSNOrOther serves where a temporary or internal number may stand in for an ISSN.
func checkISSNOrOther(value string) (string, Severity, i18n.Text) {
	if len(value) == 9 && value[4] == '-' && len(digitsOf(value, new([13]byte))) == 8 {
		return checkISSN(value)
	}
	return "", Error, i18n.Text{}
}
