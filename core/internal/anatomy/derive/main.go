// Derive writes anatomy.json and labels.gz from the templates in Debian's package mricron-data:
//
//	go run ./core/internal/anatomy/derive /usr/share/mricron/templates core/internal/anatomy
package main

import (
	"encoding/json"
	"errors"
	"log"
	"os"
	"path/filepath"

	"brainstates/core/internal/anatomy"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("name the folder of MRIcron's templates, and the one to write to")
	}
	if err := derive(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func derive(dir, out string) error {
	brain, brainErr := readVolume(filepath.Join(dir, "ch2bet.nii.gz"))
	aal, aalErr := readVolume(filepath.Join(dir, "aal.nii.gz"))
	cortex, cortexErr := readVolume(filepath.Join(dir, "HarvardOxford-cort-maxprob-thr0-1mm.nii.gz"))
	names, namesErr := os.ReadFile(filepath.Join(dir, "aal.nii.txt"))
	if err := errors.Join(brainErr, aalErr, cortexErr, namesErr); err != nil {
		return err
	}
	data, err := json.Marshal(anatomy.Template{Parts: parts(brain, aal), Atlases: []anatomy.Atlas{aalAtlas(aal, string(names)), harvardOxford(cortex)}})
	labels, labelsErr := packLabels(aal)
	if err := errors.Join(err, labelsErr); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(filepath.Join(out, "anatomy.json"), append(data, '\n'), 0o666), os.WriteFile(filepath.Join(out, "labels.gz"), labels, 0o666))
}
