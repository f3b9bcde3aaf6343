package contracts

// The actions on webhooks.
const (
	WebhookCreated     Action = "webhook.created"
	WebhookUpdated     Action = "webhook.updated"
	WebhookDeleted     Action = "webhook.deleted"
	WebhookTested      Action = "webhook.tested"
	WebhookRedelivered Action = "webhook.redelivered"
)

// Webhook is an address that is told of some of a site's events.
type Webhook struct {
	Owned
	Name         string       `json:"name"`
	URL          string       `json:"url"`
	Events       List[string] `json:"events"`
	Enabled      bool         `json:"enabled"`
	SealedSecret string       `json:"-"`
}

// WebhookStatus is where a delivery stands.
type WebhookStatus string

// The statuses.
const (
	WebhookPending   WebhookStatus = "pending"
	WebhookDelivered WebhookStatus = "delivered"
	WebhookFailed    WebhookStatus = "failed"
)

// WebhookDelivery is one message to one webhook, with the outcome of its last attempt.
type WebhookDelivery struct {
	Owned
	WebhookID      string        `json:"webhookId"`
	MessageID      string        `json:"messageId" doc:"The header webhook-id, which a redelivery keeps."`
	Event          string        `json:"event"`
	Status         WebhookStatus `json:"status" enum:"pending,delivered,failed"`
	Attempts       int           `json:"attempts"`
	NextAttemptAt  Time          `json:"nextAttemptAt"`
	ResponseStatus *int          `json:"responseStatus"`
	Response       string        `json:"response" doc:"The start of the answer's body."`
	Error          string        `json:"error" doc:"Why there was no answer."`
	Payload        string        `json:"payload" doc:"The body that is sent."`
}
