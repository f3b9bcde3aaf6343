package webhooks

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// Timeout is how long a receiver has to answer.
	Timeout = 15 * time.Second

	secretPrefix     = "whsec_"
	maxResponseBytes = 1000
	maxRetryAfter    = 24 * 60 * 60
)

func newSecret() string {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // never fails
	return secretPrefix + base64.StdEncoding.EncodeToString(key)
}

// keyOf is nil for a secret that is not well formed.
func keyOf(secret string) []byte {
	encoded, prefixed := strings.CutPrefix(secret, secretPrefix)
	key, err := base64.StdEncoding.DecodeString(encoded)
	if !prefixed || err != nil || len(key) < 24 || len(key) > 64 {
		return nil
	}
	return key
}

func sealLabel(hook contracts.Webhook) string { return "webhook " + hook.ID }

// outcome has a status, or else a fault.
type outcome struct {
	status      int
	body, fault string
	retryAfter  time.Duration
	// final is set when trying again cannot help.
	final bool
}

func (s *Service) post(ctx context.Context, hook contracts.Webhook, d contracts.WebhookDelivery) outcome {
	var secret string
	if s.Box.Open(sealLabel(hook), hook.SealedSecret, &secret) != nil {
		return outcome{fault: "The server's secret key has changed. Give this webhook a new secret.", final: true}
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, hook.URL, strings.NewReader(d.Payload))
	if err != nil {
		return faultOf(err)
	}
	timestamp, mac := strconv.FormatInt(s.Clock().Unix(), 10), hmac.New(sha256.New, keyOf(secret))
	mac.Write([]byte(d.MessageID + "." + timestamp + "." + d.Payload))
	request.Header = http.Header{
		"Content-Type": {"application/json"}, "User-Agent": {"Pilcrow-Webhooks"},
		"Webhook-Id": {d.MessageID}, "Webhook-Timestamp": {timestamp}, "Webhook-Signature": {"v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))},
	}
	// A redirect is a failure: following one would turn the POST into a GET.
	client := *s.Client
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	response, err := client.Do(request)
	if err != nil {
		return faultOf(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(io.LimitReader(response.Body, maxResponseBytes)) // the status is the answer
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
	return outcome{
		status: response.StatusCode, body: strings.ToValidUTF8(strings.ReplaceAll(string(body), "\x00", ""), ""), retryAfter: time.Duration(min(seconds, maxRetryAfter)) * time.Second,
	}
}

// faultOf uses words of our own, since an error's text may tell of the server's network.
func faultOf(err error) outcome {
	_, unknownHost := errors.AsType[*net.DNSError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	failure, isNet := errors.AsType[net.Error](err)
	switch {
	case errors.Is(err, safehttp.ErrRefused):
		return outcome{fault: "The address is not a public https one.", final: true}
	case unknownHost:
		return outcome{fault: "The host name was not found."}
	case untrusted:
		return outcome{fault: "The host's certificate is not trusted."}
	case isNet && failure.Timeout():
		return outcome{fault: "There was no answer in time."}
	default:
		return outcome{fault: "The connection failed."}
	}
}
