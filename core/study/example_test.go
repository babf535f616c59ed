package study_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"brainstates/core/cohort"
	"brainstates/core/simulate"
	"brainstates/core/study"
)

func Example() {
	ctx, files := context.Background(), fstest.MapFS{} // or os.DirFS(folder)
	design := simulate.Defaults()
	design.Runs, design.Segments = 20, []simulate.Segment{{Frames: 30, Communities: 3}, {Frames: 30, Communities: 3}}
	err := simulate.Write(ctx, design, nil, func(name string, data []byte) error {
		files[name] = &fstest.MapFile{Data: data}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	runs, err := cohort.Read(ctx, files, []string{"."}, cohort.Options{})
	if err != nil {
		log.Fatal(err)
	}

	settings := study.Defaults()
	settings.Window = 20
	result, err := study.Run(ctx, runs, settings, study.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, boundary := range result.Boundaries {
		fmt.Println("a change in", boundary.Kind, "after frame", boundary.Frame)
	}
	// Output: a change in connectivity after frame 30
}
