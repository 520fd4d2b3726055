package pattern

import (
	"math/rand/v2"
	"testing"
)

var expressions = []string{
	`^(0[1-9]|[1-9][0-9])$`, `^[A-Za-z]?[0-9]{3}(/?\.(/?[0-9])+)?$`, `[0-9]`, `^$`, `a|^0|9$`, `(?i)^a.$`, `[^0-9]+\.`, `\b1`, `^(.{1,200})$`, `$^`, `ë?`,
}

func agree(t *testing.T, p *Pattern, value string) {
	if p.Match(value) != p.regexp().MatchString(value) {
		t.Fatalf("%s on %q: the table says %v", p, value, p.Match(value))
	}
}

func TestTheTableAgreesWithPackageRegexp(t *testing.T) {
	r, letters := rand.New(rand.NewPCG(1, 2)), []rune("0019./aA\në")
	for i, expr := range expressions {
		p, err := Compile(expr)
		if err != nil || i < 2 && p.table() == nil {
			t.Fatalf("%s has no table: %v", expr, err)
		}
		for range 20000 {
			value := make([]rune, r.IntN(7))
			for i := range value {
				value[i] = letters[r.IntN(len(letters))]
			}
			agree(t, p, string(value))
		}
	}
}

func FuzzPattern(f *testing.F) {
	for _, expr := range expressions {
		f.Add(expr, "01")
	}
	f.Fuzz(func(t *testing.T, expr, value string) {
		if p, err := Compile(expr); err == nil {
			agree(t, p, value)
		}
	})
}
