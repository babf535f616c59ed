package cohort

import (
	"math"
	"os"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestAnAtlasIsOfferedAndNeverAssumed(t *testing.T) {
	texts := files{"a.txt": tsv("", bold(1, 150, 116, 0.6))}
	c := read(t, Options{}, texts)
	same(t, "coordinates", len(c.Coordinates()), 0)
	same(t, "the offer", c.LikelyAtlas(), "aal116")
	expectNotice(t, read(t, Options{Positions: "aal90"}, texts), Warning, "has 90 regions, and the runs have 116")

	chosen, table := read(t, Options{Positions: "aal116", Exclude: []string{"1"}}, texts), testkit.Data(t, "atlas-tables/aal116.tsv")
	same(t, "the first name", chosen.Nodes()[0], "Precentral_R")
	for axis, name := range []string{"x", "y", "z"} {
		for node, want := range testkit.Column(t, table, name)[1:] {
			if got := chosen.Coordinates()[node][axis]; math.Abs(got-want) > 1 {
				t.Errorf("%s has %s = %g, want %g", chosen.Nodes()[node], name, got, want)
			}
		}
	}
}

func TestNodesAreRecognisedByName(t *testing.T) {
	values := bold(1, 40, 3, 0.6)
	for header, placed := range map[string]bool{
		"Precentral_L Insula_R Vermis_10": true, "#2001 #3002 #9170": true, "L_Precentral right.Insula Cerebellum_6_L": true,
		"Precentral Insula Vermis_10": false, "Precentral_L Insula_R Other_L": false, "1 2 3": false,
	} {
		at := read(t, Options{}, files{"a.tsv": tsv(header, values)}).Coordinates()
		if (at != nil) != placed || (placed && (at[0][0] > -30 || at[1][0] < 30)) {
			t.Errorf("%s: got %v", header, at)
		}
	}

	// Another release of Harvard-Oxford has placed these. The first 14 lie below the cortex.
	file := testkit.Data(t, "cohorts/abide-sites/nodes.tsv")
	table, _ := os.ReadFile(file)
	var names []string
	for _, line := range strings.Split(string(table), "\n")[15:61] {
		names = append(names, strings.Fields(line)[0])
	}
	at := read(t, Options{}, files{"a.tsv": tsv(strings.Join(names, " "), bold(1, 80, len(names), 0.6))}).Coordinates()
	if at == nil {
		t.Fatalf("%v are not recognised", names)
	}
	for axis, name := range []string{"x", "y", "z"} {
		for node, want := range testkit.Column(t, file, name)[14:60] {
			if math.Abs(at[node][axis]-want) > 8 {
				t.Errorf("%s has %s = %g, want %g", names[node], name, at[node][axis], want)
			}
		}
	}
}

func TestAnAtlasImagePlacesTheSeries(t *testing.T) {
	series, atlas := tsv("", bold(1, 40, 5, 0.6)), testkit.PaintedAtlas(5).Plain()
	c := read(t, Options{}, files{"a.tsv": series, "atlas.nii": atlas})
	same(t, "coordinates", c.Coordinates(), read(t, Options{}, files{"a.tsv": series, "nodes.tsv": testkit.PaintedCentres(5)}).Coordinates())
	same(t, "placed nodes", len(c.Coordinates()), 5)
	same(t, "unused", c.Images().Unused, "[]")
	same(t, "another atlas", len(read(t, Options{}, files{"a.tsv": series, "atlas.nii": testkit.PaintedAtlas(6).Plain()}).Coordinates()), 0)
}
