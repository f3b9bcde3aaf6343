package aikit

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

const maxEventBytes = 1 << 20

// ErrCut is wrapped for a stream that ends before its last event.
var ErrCut = errors.New("the stream broke off")

// readEvents skips comments and names, since providers repeat an event's name in its data.
func readEvents(stream io.Reader, handle func([]byte) (bool, error)) error {
	lines := bufio.NewScanner(stream)
	lines.Buffer(nil, maxEventBytes)
	var data []byte
	for lines.Scan() {
		line := bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF"))
		if value, isData := bytes.CutPrefix(line, []byte("data:")); isData {
			data = append(append(data, value...), '\n')
		}
		if len(data) > maxEventBytes {
			return errors.New("an event of the stream is too large")
		}
		if len(line) > 0 {
			continue
		}
		if event := bytes.TrimSpace(data); len(event) > 0 {
			if last, err := handle(event); last || err != nil {
				return err
			}
		}
		data = data[:0]
	}
	return ai.Temporary(fmt.Errorf("%w: %w", ErrCut, cmp.Or(lines.Err(), io.ErrUnexpectedEOF)), 0)
}
