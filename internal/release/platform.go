package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// platform is a target of the Go compiler.
type platform struct{ os, arch string }

var platforms = []platform{
	{"linux", "amd64"}, {"linux", "arm64"}, {"darwin", "amd64"}, {"darwin", "arm64"}, {"windows", "amd64"}, {"windows", "arm64"},
}

// programs maps each program's name to its package.
var programs = map[string]string{"brainstates": "./cli", "brainstates-server": "./server"}

func choosePlatforms(names []string) (chosen []platform, err error) {
	if len(names) == 0 {
		return platforms, nil
	}
	for _, name := range names {
		at := slices.IndexFunc(platforms, func(p platform) bool { return p.String() == name })
		if at < 0 {
			return nil, fmt.Errorf("there is no platform %q. Choose among %v", name, platforms)
		}
		chosen = append(chosen, platforms[at])
	}
	return chosen, nil
}

func (p platform) String() string { return p.os + "/" + p.arch }

// folder is what the platform's archive unpacks to.
func (p platform) folder() string {
	return stem + "-" + strings.Replace(p.os, "darwin", "macos", 1) + "-" + p.arch
}

func (p platform) archive() string {
	if p.os == "windows" {
		return p.folder() + ".zip"
	}
	return p.folder() + ".tar.gz"
}

// goTool runs the go command for the platform, and returns what it prints.
func (p platform) goTool(args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS="+p.os, "GOARCH="+p.arch, "CGO_ENABLED=0"), os.Stderr
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s for %s: %w", args[0], p, err)
	}
	return out, nil
}

// compile returns the programs.
func (p platform) compile() (tree, error) {
	dir, err := os.MkdirTemp("", "brainstates-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the system clears it otherwise
	built := tree{}
	for name, source := range programs {
		if p.os == "windows" {
			name += ".exe"
		}
		target := filepath.Join(dir, name)
		if _, err := p.goTool("build", "-trimpath", "-ldflags=-s -w", "-o", target, source); err != nil {
			return nil, err
		}
		data, err := os.ReadFile(target)
		if err != nil {
			return nil, err
		}
		built[name] = file{data: data, executable: true}
	}
	return built, nil
}
