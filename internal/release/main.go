// Release packs what "make build" has built, for handing out. "make dist" runs it:
//
//	go run ./internal/release OUT [OS/ARCH...]
//
// It compiles the two programs for those platforms, or else for all, and replaces the
// folder OUT. No time, owner, permission or path of the builder's is written.
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"brainstates/internal/version"
)

const (
	stem          = "brainstates-" + version.Number
	singleFile    = "brainstates.html"
	licencesFile  = "THIRD-PARTY-LICENSES.txt"
	checksumsFile = "SHA256SUMS"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: release OUT [OS/ARCH...]")
	}
	if err := release(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out string, names []string) error {
	chosen, err := choosePlatforms(names)
	if err != nil {
		return err
	}
	loose, err := readFiles(map[string]string{singleFile: "dist/" + singleFile, "LICENSE": "LICENSE"})
	if err != nil {
		return err
	}
	if loose[licencesFile], err = licences(); err != nil {
		return err
	}
	legal := tree{"LICENSE": loose["LICENSE"], licencesFile: loose[licencesFile]}

	site, err := readFolder("dist/site", "")
	if err != nil {
		return err
	}
	if loose[stem+"-site.zip"], err = zipped(stem+"-site", joined(site, legal)); err != nil {
		return err
	}

	readme, err := readFiles(map[string]string{"README.md": "README.md"})
	manual, manualErr := readFolder("docs", "docs/")
	workflow, workflowErr := readFiles(map[string]string{"workflow/Snakefile": "workflow/Snakefile", "workflow/example.yaml": "workflow/example.yaml"})
	if err := errors.Join(err, manualErr, workflowErr); err != nil {
		return err
	}
	for _, p := range chosen {
		log.Printf("building for %s", p)
		programs, err := p.compile()
		if err != nil {
			return err
		}
		pack := tarred
		if p.os == "windows" {
			pack = zipped
		}
		if loose[p.archive()], err = pack(p.folder(), joined(programs, readme, manual, workflow, legal)); err != nil {
			return err
		}
	}
	loose[checksumsFile] = checksums(loose)
	return replaceFolder(out, loose)
}

// checksums is in the form that sha256sum -c reads.
func checksums(files tree) (sums file) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sums.data = fmt.Appendf(sums.data, "%x  %s\n", sha256.Sum256(files[name].data), name)
	}
	return sums
}

func replaceFolder(dir string, files tree) error {
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	for name, f := range files {
		if err := os.WriteFile(filepath.Join(dir, name), f.data, 0o666); err != nil {
			return err
		}
	}
	log.Printf("the release is in %s", dir)
	return nil
}
