package sites_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing/fstest"

	"brainstates/core/cohort"
	"brainstates/core/sites"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func Example() {
	ctx := context.Background()
	read := func(site uint64) *cohort.Cohort {
		c, err := cohort.Read(ctx, testkit.ClinicAt(site, 24, 1, 12, 200), []string{"."}, cohort.Options{})
		if err != nil {
			log.Fatal(err)
		}
		return c
	}
	plan := sites.DefaultPlan()
	plan.Question, plan.Covariates, plan.Patterns = &study.Question{Column: "group"}, []string{"age"}, "none"
	made, err := sites.MakeProtocol(ctx, read(1), plan, sites.Work{})
	if err != nil {
		log.Fatal(err)
	}
	sent := fstest.MapFS{made.Name: {Data: made.Text}}
	protocol, err := sites.OpenProtocol(sent, made.Name)
	if err != nil {
		log.Fatal(err)
	}
	var names []string
	for i, site := range []string{"North", "South"} {
		summary, err := sites.Summarise(ctx, read(uint64(i+1)), protocol, site, sites.Work{})
		if err != nil {
			log.Fatal(err)
		}
		sent[summary.Name], names = &fstest.MapFile{Data: summary.Text}, append(names, summary.Name)
	}
	combined, refusals := sites.Combine(sent, names)
	if refusals != nil {
		log.Fatal(errors.Join(refusals...))
	}
	fmt.Println(names, combined.Sites[0].Groups)
	// Output: [summary-North.json summary-South.json] [12 12]
}
