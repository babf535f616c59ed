package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"net/url"
	"path"
	"strings"
)

// partsByName holds an archive's files under their canonical names.
type partsByName map[string]*zip.File

// A link is a relationship from one part to another.
type link struct {
	id     string
	kind   string // the last word of its type, which strict and transitional files share
	target string // a canonical name
}

func index(archive *zip.Reader) partsByName {
	parts := make(partsByName, len(archive.File))
	for _, file := range archive.File {
		parts[canonical("", file.Name)] = file
	}
	return parts
}

// canonical resolves a name against a folder. Parts' names ignore case, and may
// be percent-encoded.
func canonical(folder, name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	name = strings.ToLower(strings.ReplaceAll(name, `\`, "/"))
	if path.IsAbs(name) {
		folder = ""
	}
	return path.Join("/", folder, name)[1:]
}

// links reads the relationships of a part, or with "" those of the package.
func (parts partsByName) links(source string) (links []link, err error) {
	folder, name := path.Split(source)
	file := parts[folder+"_rels/"+name+".rels"]
	if file == nil {
		return nil, nil
	}
	if len(folder) > 256 { // every target repeats it
		return nil, FormatError("one of its folders has an impossibly long name")
	}
	err = parseIndex(file, "Relationships", func(_ *parser, element xml.StartElement) error {
		if element.Name.Local == "Relationship" && attribute(element, "TargetMode") != "External" {
			links = append(links, link{
				id:     attribute(element, "Id"),
				kind:   path.Base(attribute(element, "Type")),
				target: canonical(folder, attribute(element, "Target")),
			})
		}
		return nil
	})
	return links, err
}

// firstOfKind returns the target of the first link of a kind, or "".
func firstOfKind(links []link, kind string) string {
	for _, l := range links {
		if l.kind == kind {
			return l.target
		}
	}
	return ""
}

// parseIndex is parse for the small parts that list others.
func parseIndex(file *zip.File, root string, visit func(*parser, xml.StartElement) error) error {
	if file.UncompressedSize64 > maxIndex {
		return UnsupportedError("a list of contents of more than 32 MB")
	}
	return parse(file, root, visit)
}
