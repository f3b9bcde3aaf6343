package aikit

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

const maxRefusalBytes = 64 << 10

func (c *Client) refusal(response *http.Response) error {
	body, _ := io.ReadAll(io.LimitReader(response.Body, maxRefusalBytes)) // the status says enough
	status, reason := response.StatusCode, c.Reason(body)
	if status == http.StatusUnauthorized {
		// A provider may quote a part of the key, which no search for the whole would find.
		reason = "the API key is not accepted"
	}
	err := fmt.Errorf("%s answered %d: %s", response.Request.URL.Host, status, cmp.Or(reason, http.StatusText(status)))
	switch code := gjson.GetBytes(body, "error.code").Str; {
	case code == "content_filter" || code == "content_policy_violation":
		return fmt.Errorf("%w: %w", ai.ErrRefused, err)
	case code == "insufficient_quota": // a 429 that waiting does not cure
		return err
	case status == http.StatusRequestTimeout || status == http.StatusTooManyRequests || status >= 500:
		return ai.Temporary(err, retryAfter(response.Header.Get("Retry-After")))
	default:
		return err
	}
}

// Reason reads the message of an error in its common shapes, as one short line without the key.
func (c *Client) Reason(body []byte) string {
	reason := cmp.Or(gjson.GetBytes(body, "error.message").Str, gjson.GetBytes(body, "error").Str, gjson.GetBytes(body, "message").Str, string(body))
	if c.Key != "" {
		// Before cutting, or half a key could remain.
		reason = strings.ReplaceAll(reason, c.Key, "[hidden]")
	}
	return fmt.Sprintf("%.300s", strings.Join(strings.Fields(strings.ToValidUTF8(reason, "")), " "))
}

func retryAfter(header string) time.Duration {
	const longest = 24 * time.Hour
	if seconds, err := strconv.ParseFloat(header, 64); err == nil && seconds > 0 {
		return time.Duration(min(seconds, longest.Seconds()) * float64(time.Second))
	}
	if at, err := http.ParseTime(header); err == nil {
		return min(max(time.Until(at), 0), longest)
	}
	return 0
}
