package notation

import (
	"regexp"
	"sync"
)

// Pattern compiles an expression on first use, so that starting costs nothing.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
