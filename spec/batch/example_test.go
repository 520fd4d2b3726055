package batch_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"fusha/spec"
	"fusha/spec/batch"
)

func ExampleJob_Check() {
	schema, err := spec.Load()
	if err != nil {
		log.Fatal(err)
	}
	job := batch.Job{Schema: schema, Stdin: strings.NewReader("676 ## $a 823 $a 824\n"), Stdout: os.Stdout, Stderr: io.Discard}
	fmt.Println(job.Check(context.Background(), []string{"-"}, false) == batch.Faulty)
	// Output:
	// -:1: error: 676 $a: $a (Number) cannot repeat. [nonrepeatableSubfield]
	// true
}
