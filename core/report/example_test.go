package report_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"brainstates/core/report"
	"brainstates/core/study"
)

func Example() {
	result, err := study.Open(context.Background(), os.DirFS("../study/testdata"), "result-format-1-patterns.json")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Finding(result))
	for _, file := range (report.Report{Result: result}).Files() {
		if err := file.Write(io.Discard); err != nil { // or to a file of the name file.Name
			log.Fatal(err)
		}
	}
	// Output: Among 12 subjects, the changes over time differ between the patient and control groups.
}
