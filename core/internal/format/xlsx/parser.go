package xlsx

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

const (
	notXML   = FormatError("one of its parts is not valid XML")
	notUTF8  = UnsupportedError("XML that is not in UTF-8")
	longText = UnsupportedError("a piece of text of more than 1 MB")
)

// A parser walks the elements of one part. It goes by their local names, so
// that neither the namespace nor its prefix matters.
type parser struct {
	decoder *xml.Decoder
	input   rationed
	depth   int
}

// rationed stops the decoder from gathering a token of any size.
type rationed struct {
	*bufio.Reader
	left int
	err  error // why it gave no more
}

func (r *rationed) ReadByte() (b byte, err error) {
	r.left--
	if r.left < 0 {
		r.err = longText
		return 0, r.err
	}
	b, r.err = r.Reader.ReadByte()
	return b, r.err
}

// parse calls visit for each child of a part's root element. It reads to the end
// of the part, since that is where the checksum is tested.
func parse(file *zip.File, root string, visit func(*parser, xml.StartElement) error) error {
	if file.Flags&1 != 0 {
		return UnsupportedError("encrypted contents")
	}
	content, err := file.Open()
	if err != nil {
		return archiveError(err)
	}
	defer func() { _ = content.Close() }()
	p := &parser{input: rationed{Reader: bufio.NewReader(content)}}
	switch start, err := p.input.Peek(2); {
	case err != nil && !errors.Is(err, io.EOF):
		return archiveError(err)
	case string(start) == "\xff\xfe" || string(start) == "\xfe\xff":
		return notUTF8
	}
	p.decoder = xml.NewDecoder(&p.input)
	p.decoder.CharsetReader = func(string, io.Reader) (io.Reader, error) { return nil, notUTF8 }
	found := false
	for {
		token, err := p.next()
		if errors.Is(err, io.EOF) && found {
			return nil
		} else if errors.Is(err, io.EOF) {
			return notXML
		} else if err != nil {
			return err
		}
		element, ok := token.(xml.StartElement)
		switch {
		case !ok:
			continue
		case found:
			return notXML
		case element.Name.Local != root && root == "workbook":
			return UnsupportedError("an Office document that is not a workbook")
		case element.Name.Local != root:
			return FormatError("one of its parts is not what its list of contents says")
		}
		found = true
		if err := p.children(func(child xml.StartElement) error { return visit(p, child) }); err != nil {
			return err
		}
	}
}

// archiveError tells damage from a failure to read the file, which it passes on.
func archiveError(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		return UnsupportedError("contents compressed by a method other than Deflate")
	case corrupt, errors.Is(err, zip.ErrFormat), errors.Is(err, zip.ErrChecksum), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return FormatError("one of its parts cannot be unpacked")
	}
	return err
}

// next returns the next token. It gives io.EOF only outside the root element.
func (p *parser) next() (xml.Token, error) {
	p.input.left = maxText
	token, err := p.decoder.Token()
	switch {
	case err == nil:
	case p.input.err != nil && !errors.Is(p.input.err, io.EOF):
		return nil, archiveError(p.input.err)
	case errors.Is(err, io.EOF):
		return nil, err
	case errors.Is(err, notUTF8):
		return nil, notUTF8
	default:
		return nil, notXML
	}
	switch token.(type) {
	case xml.StartElement:
		p.depth++
		if p.depth > maxDepth {
			return nil, UnsupportedError("XML that is nested more than 64 deep")
		}
	case xml.EndElement:
		p.depth--
	}
	return token, nil
}

// children reads to the end of the element just opened, and calls visit for each
// child. What visit leaves unread of a child is skipped.
func (p *parser) children(visit func(xml.StartElement) error) error {
	for depth := p.depth; p.depth >= depth; {
		token, err := p.next()
		if err != nil {
			return err
		}
		if child, ok := token.(xml.StartElement); ok && p.depth == depth+1 {
			if err := visit(child); err != nil {
				return err
			}
		}
	}
	return nil
}

// each is children for those of one name.
func (p *parser) each(name string, visit func(xml.StartElement) error) error {
	return p.children(func(child xml.StartElement) error {
		if child.Name.Local != name {
			return nil
		}
		return visit(child)
	})
}

// text reads to the end of the element just opened, and returns its text.
func (p *parser) text() (string, error) {
	var text strings.Builder
	for depth := p.depth; p.depth >= depth; {
		token, err := p.next()
		if err != nil {
			return "", err
		}
		if data, ok := token.(xml.CharData); ok {
			if text.Len()+len(data) > maxText {
				return "", longText
			}
			text.Write(data)
		}
	}
	return text.String(), nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}
