package email

import (
	"bytes"
	"crypto/rand"
	"encoding/base64"
	"mime"
	"mime/quotedprintable"
	"slices"

	"github.com/emersion/go-message/textproto"
)

// part is a node of a MIME tree. It has either an encoded body, or children between boundaries.
type part struct {
	header   textproto.Header
	body     []byte
	boundary string
	children []part
}

// bodyOf nests the parts as mixed(alternative(text, related(HTML, images), invite), files).
func bodyOf(m Message) part {
	var images, files []part
	for _, file := range m.Files() {
		if file.ContentID != "" {
			images = append(images, filePart(file, "inline"))
		} else {
			files = append(files, filePart(file, "attachment"))
		}
	}
	var alternatives []part
	if m.HTML != "" {
		html := textPart("text/html", m.HTML)
		alternatives = append(alternatives, group(`multipart/related; type="text/html"`, html, images))
	}
	if m.Invite != nil {
		// Mail programs draw their buttons from this part; the file is for the others.
		invite := m.calendar()
		alternatives = append(alternatives, binaryPart(invite.ContentType, invite.Data))
		files[len(files)-1].header.Set("Content-Type", "application/ics")
	}
	text := textPart("text/plain", m.Text)
	return group("multipart/mixed", group("multipart/alternative", text, alternatives), files)
}

func filePart(file Attachment, disposition string) part {
	p := binaryPart(file.ContentType, file.Data)
	p.header.Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": file.Filename}))
	if file.ContentID != "" {
		p.header.Set("Content-ID", "<"+file.ContentID+">")
	}
	return p
}

func textPart(mediaType, text string) part {
	var body bytes.Buffer
	encoder := quotedprintable.NewWriter(&body)
	_, _ = encoder.Write([]byte(text)) // A buffer takes every write.
	_ = encoder.Close()
	return leaf(mediaType+"; charset=utf-8", "quoted-printable", body.Bytes())
}

func binaryPart(contentType string, data []byte) part {
	const lineBytes = 57 // 76 once encoded.
	var body []byte
	for line := range slices.Chunk(data, lineBytes) {
		body = append(base64.StdEncoding.AppendEncode(body, line), "\r\n"...)
	}
	return leaf(contentType, "base64", body)
}

func leaf(contentType, encoding string, body []byte) part {
	p := part{body: body}
	p.header.Set("Content-Transfer-Encoding", encoding)
	p.header.Set("Content-Type", contentType)
	return p
}

// group returns first as it is when there are no others.
func group(contentType string, first part, others []part) part {
	if len(others) == 0 {
		return first
	}
	p := part{boundary: rand.Text(), children: append([]part{first}, others...)}
	p.header.Set("Content-Type", contentType+"; boundary="+p.boundary)
	return p
}

func (p part) write(out *bytes.Buffer) error {
	if err := textproto.WriteHeader(out, p.header); err != nil {
		return err
	}
	out.Write(p.body)
	for _, child := range p.children {
		out.WriteString("--" + p.boundary + "\r\n")
		if err := child.write(out); err != nil {
			return err
		}
		out.WriteString("\r\n")
	}
	if p.boundary != "" {
		out.WriteString("--" + p.boundary + "--\r\n")
	}
	return nil
}
