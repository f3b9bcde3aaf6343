// Package authenticator makes and checks the codes of authenticator apps (RFC 6238).
package authenticator

import (
	"time"

	"github.com/pquerna/otp/hotp"
	"github.com/pquerna/otp/totp"
)

const stepSeconds = 30

// TOTP uses six digits, SHA-1 and steps of 30 seconds, which every app supports.
type TOTP struct {
	// Issuer is the name that the app shows.
	Issuer string
}

// NewSecret returns a secret, and the otpauth:// address that carries it in a QR code.
func (t TOTP) NewSecret(email string) (secret, address string, err error) {
	key, err := totp.Generate(totp.GenerateOpts{Issuer: t.Issuer, AccountName: email})
	if err != nil {
		return "", "", err
	}
	return key.Secret(), key.URL(), nil
}

// Step returns the time step that code belongs to, allowing a clock that is one step out.
func (TOTP) Step(secret, code string, now time.Time) (step int64, ok bool) {
	current := now.Unix() / stepSeconds
	for step := current + 1; step >= current-1; step-- {
		if hotp.Validate(code, uint64(step), secret) {
			return step, true
		}
	}
	return 0, false
}
