package main

import (
	"fmt"
	"html"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
)

// pages are those for users, in the order of the contents. The rest are for whoever builds, hosts or audits the product.
var pages = []string{
	"tutorial", "rest", "person", "sites", "activation", "choosing", "glossary",
	"input", "images", "outputs", "scripts", "keeping", "command", "method", "method-runs", "privacy",
}

var (
	markdown = goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithParserOptions(parser.WithAutoHeadingID()))
	title    = regexp.MustCompile(`<h1[^>]*>(.*)</h1>`)
	heading  = regexp.MustCompile(`<h\d id="`)
	link     = regexp.MustCompile(`(?s)<a href="([^"#]*)#?([^"]*)">(.*?)</a>`)
	picture  = regexp.MustCompile(`<img src="([^"]+)"`)
	// Only what a URL in an attribute cannot hold is escaped, since that packs far better than base64.
	inURL = strings.NewReplacer("%", "%25", "#", "%23", "&", "%26", "'", "%27", "\n", " ")
	// What may scroll sideways can take the focus.
	scrolling = strings.NewReplacer("<table>", `<table tabindex="0">`, "<pre>", `<pre tabindex="0">`)
)

// render returns the contents, and an article for each page. All ids begin with "manual-" and their page's name.
func render(docs fs.FS) (string, error) {
	var contents, articles strings.Builder
	for _, page := range pages {
		body, err := renderPage(docs, page)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&contents, `<a href="#manual-%s">%s</a>`, page, title.FindStringSubmatch(body)[1])
		fmt.Fprintf(&articles, `<article id="manual-%s" tabindex="-1">%s</article>`, page, body)
	}
	return `<nav aria-label="Contents">` + contents.String() + "</nav>" + articles.String(), nil
}

func toHTML(docs fs.FS, name string) (string, error) {
	source, err := fs.ReadFile(docs, name)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = markdown.Convert(source, &out)
	return out.String(), err
}

func renderPage(docs fs.FS, page string) (string, error) {
	body, err := toHTML(docs, page+".md")
	if err != nil {
		return "", err
	}
	if !title.MatchString(body) {
		return "", fmt.Errorf("%s.md has no title", page)
	}
	body = heading.ReplaceAllString(scrolling.Replace(body), "${0}manual-"+page+"--")
	body = link.ReplaceAllStringFunc(body, func(whole string) string {
		parts := link.FindStringSubmatch(whole)
		return relink(page, parts[1], parts[2], parts[3])
	})
	for _, found := range picture.FindAllStringSubmatch(body, -1) {
		svg, err := fs.ReadFile(docs, found[1])
		if err != nil {
			return "", err
		}
		body = strings.Replace(body, found[0], "<img src='data:image/svg+xml,"+inURL.Replace(string(svg))+"'", 1)
	}
	return body, nil
}

// relink leads a link to its place in the manual. One that would leave it becomes text that names the file.
func relink(page, file, fragment, label string) string {
	if file != "" {
		page = strings.TrimSuffix(file, ".md")
	}
	if !slices.Contains(pages, page) {
		return label + " (<code>" + html.EscapeString(path.Join("docs", file)) + "</code>)"
	}
	return `<a href="#manual-` + strings.TrimSuffix(page+"--"+fragment, "--") + `">` + label + "</a>"
}
