package simulate_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"brainstates/core/simulate"
)

func Example() {
	design := simulate.Defaults()
	design.Runs = 2
	var names []string
	err := simulate.Write(context.Background(), design, nil, func(name string, _ []byte) error {
		names = append(names, name) // or os.WriteFile
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	slices.Sort(names)
	fmt.Println(names)
	// Output: [sub-001_timeseries.tsv sub-002_timeseries.tsv truth.json]
}
