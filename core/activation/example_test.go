package activation_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/internal/phantom"
)

func Example() {
	task := phantom.Task{Grid: [3]int{10, 10, 10}, Spots: [][3]int{{4, 5, 5}}, Strength: 3}
	files := task.Files(rand.New(rand.NewPCG(1, 1)), 8) // or os.DirFS(folder)
	images, err := activation.Read(context.Background(), files, []string{"."}, cohort.Options{})
	if err != nil {
		log.Fatal(err)
	}
	settings := activation.Defaults()
	settings.Contrasts = []string{"hard - easy"}
	found, err := images.Run(context.Background(), settings, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(found.Subjects), "subjects,", len(found.Contrasts[0].Group.Clusters), "cluster")
	// Output: 8 subjects, 1 cluster
}
