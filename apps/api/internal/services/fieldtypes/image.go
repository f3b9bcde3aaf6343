package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// External is the provider of a file that is not in the library, and has a src instead of an id.
const External = "external"

const fileProperties = `provider?: "local" | "external"; id?: string; src?: string; url?: string; filename?: string; mimeType?: string; size?: number`

// imageType names an image in the library. The media service checks the id, and fills in the rest when it is read.
func imageType() Type {
	return Type{
		Name: "image", Storage: contracts.StoreJSON, Kind: "image", InRepeater: true, parse: parseMedia,
		TypeScript: always("{ " + fileProperties + "; width?: number; height?: number; alt?: string; caption?: string; blurhash?: string; dominantColor?: string }"),
	}
}

// fileType names any file in the library.
func fileType() Type {
	t := imageType()
	t.Name, t.Kind, t.TypeScript = "file", "file", always("{ "+fileProperties+" }")
	return t
}

func parseMedia(v value) json.RawMessage {
	if v.raw[0] == '"' && !IsBlank(v.raw) {
		return json.RawMessage(`{"id":` + string(v.raw) + `}`)
	}
	media, ok := decode[contracts.Data](v, "a media id or an object")
	switch {
	case !ok:
		return nil
	case media.Text("provider") == External && !IsLink(media.Text("src")):
		return v.child("src", nil).refuse(contracts.IssueInvalidFormat, "must be an address")
	case media.Text("provider") != External && media.Text("id") == "":
		return v.child("id", nil).refuse(contracts.IssueRequired, "is required, and must be a string")
	default:
		return v.asGiven()
	}
}

// IsFile reports whether a field names a file, which may be deleted while entries still do.
func IsFile(f contracts.FieldOptions) bool { return f.Type == "image" || f.Type == "file" }
