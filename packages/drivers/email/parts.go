package email

import (
	"mime"

	"github.com/emersion/go-message"
)

// part is a node of a MIME tree. It has either data or children.
type part struct {
	header   message.Header
	data     []byte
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
		html := leaf("text/html; charset=utf-8", "quoted-printable", []byte(m.HTML))
		alternatives = append(alternatives, group(`multipart/related; type="text/html"`, html, images))
	}
	if m.Invite != nil {
		// Mail programs draw their buttons from this part; the file is for the others.
		invite := m.calendar()
		alternatives = append(alternatives, leaf(invite.ContentType, "base64", invite.Data))
		files[len(files)-1].header.Set("Content-Type", "application/ics")
	}
	text := leaf("text/plain; charset=utf-8", "quoted-printable", []byte(m.Text))
	return group("multipart/mixed", group("multipart/alternative", text, alternatives), files)
}

func filePart(file Attachment, disposition string) part {
	p := leaf(file.ContentType, "base64", file.Data)
	p.header.Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": file.Filename}))
	if file.ContentID != "" {
		p.header.Set("Content-ID", "<"+file.ContentID+">")
	}
	return p
}

func leaf(contentType, encoding string, data []byte) part {
	p := part{data: data}
	p.header.Set("Content-Transfer-Encoding", encoding)
	p.header.Set("Content-Type", contentType)
	return p
}

// group returns first as it is when there are no others.
func group(contentType string, first part, others []part) part {
	if len(others) == 0 {
		return first
	}
	p := part{children: append([]part{first}, others...)}
	p.header.Set("Content-Type", contentType)
	return p
}

func (p part) write(create func(message.Header) (*message.Writer, error)) error {
	writer, err := create(p.header)
	if err != nil {
		return err
	}
	for _, child := range p.children {
		if err := child.write(writer.CreatePart); err != nil {
			return err
		}
	}
	if _, err := writer.Write(p.data); err != nil {
		return err
	}
	return writer.Close()
}
