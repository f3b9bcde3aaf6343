package contracts

import (
	"encoding/json"
	"strings"
	"unicode"
)

// Client is where a request came from.
type Client struct {
	Address   string `json:"address"`
	UserAgent string `json:"userAgent"`
}

// SessionKind is what holds a session.
type SessionKind string

// The kinds of session.
const (
	InBrowser SessionKind = "browser"
	OnDevice  SessionKind = "device"
)

// Session is one sign-in of an account. It has one active site.
type Session struct {
	ID        string      `json:"id"`
	AccountID string      `json:"-"`
	SiteID    string      `json:"siteId"`
	Kind      SessionKind `json:"kind" enum:"browser,device"`
	// Scopes narrows a device's session, and is separated by spaces.
	Scopes string `json:"scope,omitempty"`
	Client
	CreatedAt  Time `json:"createdAt"`
	LastUsedAt Time `json:"lastUsedAt"`
	ExpiresAt  Time `json:"expiresAt"`
}

// Credentials is how an account proves itself, besides its mailbox and its passkeys.
type Credentials struct {
	AccountID    string
	PasswordHash string
	// TOTPSecret is sealed. It is in force only once TOTPEnabled.
	TOTPSecret  string
	TOTPEnabled bool
	// TOTPStep is the time step of the last code used, which cannot be used again.
	TOTPStep int64
	// RecoveryCodes is the hashes of the unused ones, separated by spaces.
	RecoveryCodes string
}

// Passkey is a WebAuthn credential.
type Passkey struct {
	ID           string `json:"id"`
	AccountID    string `json:"-"`
	CredentialID string `json:"-"`
	Name         string `json:"name"`
	// Record is what the verifier needs to keep, as JSON.
	Record     string `json:"-"`
	CreatedAt  Time   `json:"createdAt"`
	LastUsedAt Time   `json:"lastUsedAt"`
}

// Ceremony is the first half of a passkey's registration or use.
type Ceremony struct {
	// Options goes to the browser, and State waits for its answer.
	Options json.RawMessage
	State   string
}

// Identity is somebody as an OpenID provider vouches for them.
type Identity struct {
	Issuer, Subject string
	// Email is empty unless the provider has verified it.
	Email string
	Name  string
}

// Purpose is what a challenge is good for.
type Purpose string

// The purposes. Stored challenges hold these.
const (
	ForSetup         Purpose = "setup"
	ForSignIn        Purpose = "magic-link"
	ForPasswordReset Purpose = "password-reset"
	ForSignUp        Purpose = "signup"
	ForInvitation    Purpose = "invitation"
	ForSecondFactor  Purpose = "second-factor"
	ForNewPasskey    Purpose = "new-passkey"
	ForPasskeySignIn Purpose = "passkey-sign-in"
)

// Challenge is a secret that works once, such as the one in a link. Only its hash is kept.
type Challenge struct {
	SecretHash string
	Purpose    Purpose
	Email      string
	AccountID  NullString
	// SiteID is the site to go to, or to join.
	SiteID   NullString
	Redirect string
	State    string
	// MailID is the message that carries it.
	MailID    NullString
	Attempts  int
	ExpiresAt Time
}

// Invitation asks somebody to join a site.
type Invitation struct {
	ID         string     `json:"id"`
	SiteID     string     `json:"-"`
	Email      string     `json:"email"`
	Role       Role       `json:"role"`
	SecretHash string     `json:"-"`
	InvitedBy  NullString `json:"invitedBy"`
	MailID     string     `json:"-"`
	CreatedAt  Time       `json:"createdAt"`
	ExpiresAt  Time       `json:"expiresAt"`
}

// AllowedDomain lets anybody with an address at a domain join a site.
type AllowedDomain struct {
	SiteID      string `json:"-"`
	Domain      string `json:"domain"`
	DefaultRole Role   `json:"defaultRole"`
	Enabled     bool   `json:"enabled"`
	CreatedAt   Time   `json:"createdAt"`
}

// DeviceRequest is a device that waits to be approved.
type DeviceRequest struct {
	SecretHash string
	UserCode   string
	Scopes     string
	Client
	// AccountID and SiteID are set on approval.
	AccountID NullString
	SiteID    NullString
	Denied    bool
	PolledAt  Time
	ExpiresAt Time
}

// LinkPage is the page that every one-time link opens.
const LinkPage = "/auth/link"

// LinkTo is the address of a one-time link.
func LinkTo(publicURL, secret string) string { return publicURL + LinkPage + "?token=" + secret }

// IsLocalPath reports whether a browser would stay on the same origin when it follows target.
func IsLocalPath(target string) bool {
	rest, rooted := strings.CutPrefix(target, "/")
	// Browsers drop tabs and line breaks, and read both //host and /\host as another site.
	return rooted && !strings.ContainsFunc(target, unicode.IsControl) && !strings.HasPrefix(rest, "/") && !strings.HasPrefix(rest, `\`)
}
