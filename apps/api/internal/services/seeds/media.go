package seeds

import (
	"bytes"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type mediaSource struct {
	URL      string `json:"url"`
	File     string `json:"file"`
	Alt      string `json:"alt"`
	Filename string `json:"filename"`
	Caption  string `json:"caption"`
}

// externalImage is an image that lives elsewhere, in the shape EmDash gives one.
type externalImage struct {
	Provider string `json:"provider"`
	Src      string `json:"src"`
	Alt      string `json:"alt,omitempty"`
	Filename string `json:"filename,omitempty"`
	Caption  string `json:"caption,omitempty"`
}

// linkMedia replaces each {"$media": …} in value, at any depth, with a link to
// where the file is. All else stays byte for byte.
func (r run) linkMedia(value json.RawMessage) json.RawMessage {
	if !bytes.Contains(value, []byte(`"$media"`)) || value[0] == '"' {
		return value
	}
	var wrapper struct {
		Media *mediaSource `json:"$media"`
	}
	if json.Unmarshal(value, &wrapper) == nil && wrapper.Media != nil {
		return r.link(*wrapper.Media)
	}
	var rewritten []byte
	copied := 0
	decoder := json.NewDecoder(bytes.NewReader(value))
	_, err := decoder.Token() // the opening bracket
	for err == nil && decoder.More() {
		if value[0] == '{' {
			_, _ = decoder.Token() // the key; the file is known to be valid JSON
		}
		var part json.RawMessage
		err = decoder.Decode(&part)
		end := int(decoder.InputOffset())
		rewritten = append(append(rewritten, value[copied:end-len(part)]...), r.linkMedia(part)...)
		copied = end
	}
	return append(rewritten, value[copied:]...)
}

func (r run) link(media mediaSource) json.RawMessage {
	reason := "this version of Pilcrow has no media library; entries link to where the files are"
	if r.NoMedia {
		reason = "as asked; entries link to where the files are"
	}
	r.report.omit("media files", 1, reason)
	if media.URL == "" {
		media.URL = media.File
	}
	image, _ := contracts.EncodeJSON(externalImage{"external", media.URL, media.Alt, media.Filename, media.Caption})
	return image
}
