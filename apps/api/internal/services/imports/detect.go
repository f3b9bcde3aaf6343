package imports

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/filetype"
	"github.com/pilcrow-cms/pilcrow/packages/textfile"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const headBytes = 256 << 10

var (
	// PHP may have printed a warning before the XML.
	xmlStart  = regexp.MustCompile(`^\s*<[?!]|(?m)^\s*<rss[\s>]|<wp:wxr_version>`)
	jsonStart = regexp.MustCompile(`^\s*(?:\{\s*(?:["}]|$)|\[\s*[{\]])`)
)

// detect tells a file's format from its content.
func detect(file intake.File, options contracts.ImportOptions) (contracts.ImportFormat, error) {
	raw, err := io.ReadAll(io.LimitReader(file.Open(), headBytes))
	if err != nil {
		return "", err
	}
	if bytes.HasPrefix(raw, []byte("PK\x03\x04")) || bytes.HasPrefix(raw, []byte("PK\x05\x06")) {
		return detectZip(file)
	}
	decoded, _ := textfile.NewReader(bytes.NewReader(raw), "") // only a named encoding can be unknown
	head, _ := io.ReadAll(decoded)
	switch {
	case len(bytes.TrimSpace(head)) == 0:
		return "", contracts.InvalidJSON.Errorf("The file is empty.")
	case bytes.HasPrefix(raw, []byte("\xd0\xcf\x11\xe0")):
		return "", contracts.InvalidType.Errorf("This is an old Excel workbook, or one with a password. Save it as XLSX with none, or as CSV.")
	case bytes.HasPrefix(raw, []byte("\x1f\x8b")):
		return "", contracts.InvalidType.Errorf("This file is compressed with gzip. Unpack it first.")
	case jsonStart.Match(head):
		return detectJSON(head, options), nil
	case xmlStart.Match(head[:min(len(head), 8<<10)]):
		return contracts.FormatWordPress, nil
	case bytes.Count(head, []byte{0}) > len(head)/200+1 || bytes.HasPrefix(raw, []byte("%PDF")):
		return "", errUnknown(filetype.Detect(raw).MIME)
	}
	return contracts.FormatCSV, nil
}

func errUnknown(kind string) error {
	return contracts.InvalidType.Errorf("This is %s. Pilcrow imports WordPress and Ghost exports, CSV, XLSX, JSON Lines, EmDash seeds and its own archives.", kind)
}

func detectZip(file intake.File) (contracts.ImportFormat, error) {
	archive, err := zip.NewReader(file, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return "", contracts.InvalidFile.Errorf("This zip file is cut short or damaged.")
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(member *zip.File) bool { return member.Name == name })
	}
	switch {
	case has("xl/workbook.xml"):
		return contracts.FormatXLSX, nil
	case has(archives.Manifest):
		return contracts.FormatArchive, nil
	}
	return "", contracts.InvalidType.Errorf("This zip file is neither an XLSX workbook nor an archive of Pilcrow's. If it holds an export, unpack it and import what is inside.")
}

// detectJSON goes by the first object's keys, as far as head has them. A row could have any, so two objects are rows.
func detectJSON(head []byte, options contracts.ImportOptions) contracts.ImportFormat {
	decoder, keys := json.NewDecoder(bytes.NewReader(head)), map[string]bool{}
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return contracts.FormatJSONL
	}
	for decoder.More() {
		token, err := decoder.Token()
		key, _ := token.(string)
		if keys[key] = true; err != nil || decoder.Decode(new(json.RawMessage)) != nil {
			break
		}
	}
	end, _ := decoder.Token()
	rest := bytes.TrimLeft(head[decoder.InputOffset():], " \t\r\n,")
	switch {
	case end == json.Delim('}') && bytes.HasPrefix(rest, []byte("{")):
		return contracts.FormatJSONL
	case keys["db"] || keys["data"] && (keys["meta"] || bytes.Contains(head, []byte(`"posts"`)) && !keys["version"] && options.Collection == ""):
		return contracts.FormatGhost
	case keys["$schema"] || keys["collections"] || keys["version"] && !keys["slug"] && !keys["id"]:
		return contracts.FormatSeed
	case options.Collection != "" || len(keys) > 0 && !keys["version"] && !bytes.ContainsAny(bytes.TrimSpace(head[:decoder.InputOffset()]), "\r\n") && end == json.Delim('}'):
		return contracts.FormatJSONL
	}
	return contracts.FormatSeed
}
