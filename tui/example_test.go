package tui_test

import (
	"fmt"

	"fusha/marc/marcio"
	"fusha/spec"
	"fusha/tui"
)

// Run returns at once, with the reason, if there is nothing that it can edit.
func ExampleRun() {
	schema, err := spec.Load()
	if err == nil {
		err = tui.Run(tui.Options{Path: "/", Schema: schema, Input: marcio.Options{Codes: schema.Codes}})
	}
	fmt.Println(err)
	// Output: /: is a directory
}
