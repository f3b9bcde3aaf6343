package intake

import (
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// An entry's data sits this much deeper in a file than in a request.
const extraDepth = 3

// ReadJSON reads a whole file of some kind as clean JSON.
func ReadJSON(file io.Reader, kind string, maxBytes int) ([]byte, error) {
	// Windows tools save UTF-16, and mark it.
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder())), int64(maxBytes)+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("read the file: %w", err)
	case len(text) > maxBytes:
		return nil, ErrTooLarge(kind, maxBytes)
	case len(bytes.TrimSpace(text)) == 0:
		return nil, contracts.InvalidJSON.Errorf("The file is empty.")
	}
	if text, err = jsonguard.Clean(text, contracts.MaxJSONDepth+extraDepth); err != nil {
		return nil, contracts.InvalidJSON.Errorf("This is not a usable %s: %v.", kind, err)
	}
	return text, nil
}

// ErrTooLarge refuses a file of some kind.
func ErrTooLarge(kind string, maxBytes int) error {
	return contracts.PayloadTooLarge.Errorf("A %s must be at most %d MB.", kind, maxBytes>>20)
}
