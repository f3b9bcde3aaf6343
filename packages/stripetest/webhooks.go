package stripetest

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"
)

// eventVersion is years behind, as that of an endpoint is in an account that was opened long ago.
const eventVersion = "2020-08-27"

// Webhook is an event, with its object as it was then.
type Webhook struct {
	Type string
	Body []byte
	// Connected says that it is of a platform's connected account.
	Connected bool
}

func (f *Fake) emit(eventType string, about Object) {
	of := about.owner()
	event := f.add(of, "event", "evt", Object{"type": eventType, "api_version": eventVersion, "data": Object{"object": f.render(about, nil)}})
	if of.connected {
		event["account"] = of.id
	}
	body, _ := json.MarshalIndent(f.render(event, nil), "", "  ") // objects hold only what encodes
	f.unsent = append(f.unsent, Webhook{eventType, body, of.connected})
}

// Webhooks returns those since it was last asked, for a test to send in any order, or not at all.
func (f *Fake) Webhooks() (unsent []Webhook) {
	defer f.lock()()
	unsent, f.unsent = f.unsent, nil
	return unsent
}

// Signature is the header Stripe-Signature for sending it now.
func (w Webhook) Signature() string {
	if w.Connected {
		return w.SignedBy(ConnectSecret, time.Now())
	}
	return w.SignedBy(WebhookSecret, time.Now())
}

// SignedBy is Signature with any secret and time.
func (w Webhook) SignedBy(secret string, at time.Time) string {
	mac := hmac.New(sha256.New, []byte(secret))
	fmt.Fprintf(mac, "%d.%s", at.Unix(), w.Body)
	return fmt.Sprintf("t=%d,v1=%x", at.Unix(), mac.Sum(nil))
}

// Send posts it to an endpoint.
func (w Webhook) Send(endpoint string) error {
	request, err := http.NewRequest(http.MethodPost, endpoint, bytes.NewReader(w.Body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json; charset=utf-8")
	request.Header.Set("Stripe-Signature", w.Signature())
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s was answered with %d: %s", w.Type, response.StatusCode, body)
	}
	return nil
}
