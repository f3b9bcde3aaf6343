package fieldtypes

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// imageType is a media id, or an object that describes an image. It is stored as given.
func imageType() Type {
	return Type{
		Name: "image", Storage: contracts.StoreJSON, Kind: "image", InRepeater: true,
		TypeScript: always("string | { id?: string; src?: string; alt?: string; [key: string]: unknown }"), parse: parseImage,
	}
}

func parseImage(v value) json.RawMessage {
	if v.raw[0] == '"' {
		return v.asGiven()
	}
	image, ok := decode[contracts.Data](v, "a media id or an object")
	if !ok {
		return nil
	}
	stated, allowed := strings.ToLower(image.Text("mimeType")), v.rules.AllowedMimeTypes
	covers := func(rule string) bool {
		rule = strings.ToLower(rule)
		return stated == rule || strings.HasSuffix(rule, "/") && strings.HasPrefix(stated, rule)
	}
	if stated != "" && len(allowed) > 0 && !slices.ContainsFunc(allowed, covers) {
		return v.refuse(contracts.IssueInvalidValue, "must be of the type %s", strings.Join(allowed, " or "))
	}
	return v.asGiven()
}
