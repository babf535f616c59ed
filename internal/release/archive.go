package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"maps"
	"slices"
	"time"
)

// fixedTime is that of every member. Zip's dates begin in 1980, in any time zone.
var fixedTime = time.Date(1980, time.January, 2, 0, 0, 0, 0, time.UTC)

// tarred returns a .tar.gz that unpacks to the folder.
func tarred(folder string, files tree) (file, error) {
	var out bytes.Buffer
	compressor := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressor)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		f := files[name]
		err := archive.WriteHeader(&tar.Header{Name: folder + "/" + name, Mode: int64(f.mode()), Size: int64(len(f.data)), ModTime: fixedTime})
		if err == nil {
			_, err = archive.Write(f.data)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return file{data: out.Bytes()}, err
}

// zipped returns a .zip that unpacks to the folder.
func zipped(folder string, files tree) (file, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: folder + "/" + name, Method: zip.Deflate, Modified: fixedTime}
		header.SetMode(files[name].mode())
		member, err := archive.CreateHeader(header)
		if err == nil {
			_, err = member.Write(files[name].data)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := archive.Close()
	return file{data: out.Bytes()}, err
}
