package apitest

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"mime/multipart"
	"path/filepath"
	"strings"
)

// PNG is an image of random pixels, so that no two are the same.
func PNG(width, height int) string {
	picture := image.NewGray(image.Rect(0, 0, width, height))
	_, _ = rand.Read(picture.Pix)
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // a buffer takes anything
	return file.String()
}

// PDF is a small document that is like no other.
func PDF() string { return fmt.Sprintf("%%PDF-1.4\n%%%s\n%%%%EOF\n", rand.Text()) }

// Form is a multipart body with a file, and then texts as names and values.
func Form(filename, content string, texts ...string) string {
	var body strings.Builder
	form := multipart.NewWriter(&body)
	_ = form.SetBoundary(boundary)
	file, _ := form.CreateFormFile("file", filename)
	_, _ = file.Write([]byte(content))
	for i := 0; i < len(texts); i += 2 {
		_ = form.WriteField(texts[i], texts[i+1])
	}
	_ = form.Close()
	return body.String()
}

const boundary = "a-boundary-that-no-file-holds"

// Multipart sends bodies made by Form.
func (c Client) Multipart() Client {
	return c.With("Content-Type", "multipart/form-data; boundary="+boundary)
}

// Upload asks the library to take a file.
func (c Client) Upload(filename, content string, texts ...string) Reply {
	c.t.Helper()
	return c.Multipart().Do("POST /api/media", Form(filename, content, texts...))
}

// Image uploads a small image and returns its id.
func (c Client) Image() string {
	c.t.Helper()
	return c.Upload("image.png", PNG(4, 3)).OK().Text("item.id")
}

// Stored lists the files in local storage, and those that wait on disk.
func (s *Server) Stored() (files []string) {
	for _, folder := range []string{"uploads", "tmp"} {
		_ = filepath.WalkDir(filepath.Join(s.settings["data"], folder), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				files = append(files, path)
			}
			return nil
		})
	}
	return files
}
