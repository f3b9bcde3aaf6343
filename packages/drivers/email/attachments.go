package email

import (
	"cmp"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"path"
	"slices"
	"strings"
)

func prepareAttachments(m *Message) error {
	m.Attachments = slices.Clone(m.Attachments)
	contentIDs := map[string]bool{}
	for i := range m.Attachments {
		attachment := &m.Attachments[i]
		err := attachment.prepare()
		switch {
		case err != nil:
			return fmt.Errorf("attachment %d: %w", i+1, err)
		case attachment.ContentID == "":
		case m.HTML == "":
			return fmt.Errorf("attachment %d has a content ID, but there is no HTML to show it", i+1)
		case contentIDs[attachment.ContentID]:
			return fmt.Errorf("attachment %d repeats the content ID %q", i+1, attachment.ContentID)
		}
		contentIDs[attachment.ContentID] = true
	}
	return nil
}

func (a *Attachment) prepare() error {
	if err := checkLine(a.Filename, maxNameBytes); err != nil {
		return fmt.Errorf("the file name %w", err)
	}
	if a.Filename = singleSpaced(a.Filename); a.Filename == "" {
		return errors.New("the file name is missing")
	}
	if len(a.Data) == 0 {
		return errors.New("the file is empty")
	}
	if err := checkBracketed(a.ContentID); err != nil {
		return fmt.Errorf("the content ID %w", err)
	}
	a.ContentType = cmp.Or(a.ContentType, mime.TypeByExtension(path.Ext(a.Filename)), http.DetectContentType(a.Data))
	if err := checkLine(a.ContentType, maxNameBytes); err != nil {
		return fmt.Errorf("the content type %w", err)
	}
	mediaType, _, err := mime.ParseMediaType(a.ContentType)
	if err != nil || !strings.Contains(mediaType, "/") || !isASCII(a.ContentType) {
		return fmt.Errorf("%q is not a content type like image/png", a.ContentType)
	}
	if strings.HasPrefix(mediaType, "multipart/") || strings.HasPrefix(mediaType, "message/") {
		// MIME forbids base64 for these, and without it their bytes would not arrive unchanged.
		a.ContentType = "application/octet-stream"
	}
	return nil
}
