package pool_test

import (
	"context"
	"fmt"
	"log"

	"brainstates/core/pool"
	"brainstates/core/simulate"
)

// A pool of one worker keeps the work to one thread.
func Example() {
	design := simulate.Defaults()
	design.Runs = 3
	files := 0
	err := simulate.Write(context.Background(), design, pool.New(pool.NewWorker()), func(string, []byte) error {
		files++
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(files, "files")
	// Output: 4 files
}
