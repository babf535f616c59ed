package cohort_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"brainstates/core/cohort"
)

func ExampleRead() {
	files := fstest.MapFS{ // or os.DirFS(folder)
		"sub-01.tsv": {Data: []byte("V1\tM1\n0.5\t1.5\n0.1\t2.5\n0.9\t0.5\n")},
		"sub-02.tsv": {Data: []byte("V1\tM1\n0.5\t1.5\n0.1\toops\n0.9\t0.5\n")},
	}
	c, err := cohort.Read(context.Background(), files, []string{"."}, cohort.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(c.Runs()), "run of", c.Nodes())
	for _, notice := range c.Notices() { // a bad file is a notice, not an error
		fmt.Println(notice.Code+":", notice.Message)
	}
	// Output:
	// 1 run of [V1 M1]
	// not-a-number: sub-02.tsv, line 3, column 2 ("M1"): "oops" is not a number. Correct the cell or leave this run out.
}

func ExampleNew() {
	memory := cohort.Memory{
		Nodes: []string{"V1", "M1"},
		Runs:  []cohort.Series{{Name: "sub-01", Values: [][]float64{{0.5, 1.5}, {0.1, 2.5}, {0.9, 0.5}}}},
	}
	c, err := cohort.New(context.Background(), memory, cohort.Options{TR: 2, Cleaning: cohort.Cleaning{DropFirst: 1}})
	if err != nil {
		log.Fatal(err)
	}
	values, err := c.Runs()[0].AnalysedValues()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Runs()[0].Subject(), values)
	// Output: sub-01 [[NaN NaN] [0.1 2.5] [0.9 0.5]]
}
