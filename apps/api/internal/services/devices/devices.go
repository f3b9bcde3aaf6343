// Package devices signs in programs: one that has no browser, such as EmDash's CLI (RFC 8628), and one that can open it, such as an MCP client.
package devices

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// ApprovalPage is where a person types the code.
	ApprovalPage = "/auth/device"

	lifetime     = 15 * time.Minute
	pollInterval = 5 * time.Second
	// No vowels, so that a code spells no word, and no digits to mistake for letters.
	codeAlphabet = "BCDFGHJKLMNPQRSTVWXZ"
	codeLength   = 8
)

// Store holds the requests.
type Store interface {
	Save(ctx context.Context, request contracts.DeviceRequest) error
	ByHash(ctx context.Context, secretHash string) (contracts.DeviceRequest, bool, error)
	ByUserCode(ctx context.Context, userCode string) (contracts.DeviceRequest, bool, error)
	Delete(ctx context.Context, secretHash string) error
	Sweep(ctx context.Context, now contracts.Time) error
}

// Service runs the device flow.
type Service struct {
	contracts.Kernel
	Store     Store
	Members   sessions.Members
	Sessions  *sessions.Service
	PublicURL string
}

// DeviceCode is what a device shows its user, and polls with.
type DeviceCode struct {
	DeviceCode      string `json:"device_code"`
	UserCode        string `json:"user_code"`
	VerificationURI string `json:"verification_uri"`
	ExpiresIn       int    `json:"expires_in"`
	Interval        int    `json:"interval"`
}

// WaitingDevice is what a person should see before approving.
type WaitingDevice struct {
	UserCode string `json:"user_code"`
	Scope    string `json:"scope"`
	contracts.Client
}

// Begin registers a device that asks for scopes, separated by spaces.
func (s *Service) Begin(ctx context.Context, client contracts.Client, scope string) (DeviceCode, error) {
	scopes := slices.Compact(slices.Sorted(strings.FieldsSeq(cmp.Or(strings.TrimSpace(scope), string(contracts.ScopeContentRead)))))
	if slices.ContainsFunc(scopes, func(s string) bool { return !slices.Contains(contracts.Scopes(), contracts.Scope(s)) }) {
		return DeviceCode{}, contracts.Invalid("scope", "must be some of %s", contracts.Scopes())
	}
	secret := secrets.New()
	request := contracts.DeviceRequest{
		SecretHash: secrets.Hash(secret), UserCode: newUserCode(), Scopes: strings.Join(scopes, " "),
		Client: sessions.Tidy(client), ExpiresAt: s.Now().Add(lifetime),
	}
	err := s.InInstance(ctx, func(ctx context.Context) error { return s.Store.Save(ctx, request) })
	return DeviceCode{secret, request.UserCode, s.PublicURL + ApprovalPage, int(lifetime.Seconds()), int(pollInterval.Seconds())}, err
}

func newUserCode() string {
	for code := ""; ; code += rand.Text() {
		if code = lettersOf(code); len(code) >= codeLength {
			return code[:codeLength/2] + "-" + code[codeLength/2:codeLength]
		}
	}
}

// lettersOf keeps the letters of our alphabet, so a code may be typed in any case, with or without its hyphen.
func lettersOf(code string) string {
	return strings.Map(func(r rune) rune {
		if !strings.ContainsRune(codeAlphabet, r) {
			return -1
		}
		return r
	}, strings.ToUpper(code))
}

// Waiting describes the device that shows a code.
func (s *Service) Waiting(ctx context.Context, who contracts.Actor, userCode string) (WaitingDevice, error) {
	if err := s.Require(who, contracts.DevicesApprove); err != nil {
		return WaitingDevice{}, err
	}
	request, err := s.undecided(ctx, userCode)
	return WaitingDevice{request.UserCode, request.Scopes, request.Client}, err
}

// Decide lets the device act as the actor in their site, or turns it away.
func (s *Service) Decide(ctx context.Context, who contracts.Actor, userCode string, approve bool) error {
	return s.WriteInstance(ctx, who, contracts.DevicesApprove, func(ctx context.Context) error {
		if who.Via == contracts.ViaToken && who.SessionID != "" {
			return contracts.Forbidden.Errorf("A device cannot approve a device. Sign in to do this.")
		}
		request, err := s.undecided(ctx, userCode)
		if err != nil {
			return err
		}
		action := contracts.DeviceDenied
		if request.Denied = !approve; approve {
			action, request.AccountID, request.SiteID = contracts.DeviceApproved, contracts.NullString(who.AccountID), contracts.NullString(who.SiteID)
		}
		if err := s.Store.Save(ctx, request); err != nil {
			return err
		}
		return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: request.UserCode, Details: contracts.Details{"scope": request.Scopes}})
	})
}

func (s *Service) undecided(ctx context.Context, userCode string) (contracts.DeviceRequest, error) {
	code := lettersOf(userCode)
	half := min(len(code), codeLength/2)
	request, found, err := s.Store.ByUserCode(ctx, code[:half]+"-"+code[half:])
	if !found || request.Denied || request.AccountID != "" || !request.ExpiresAt.After(s.Now()) {
		return request, cmp.Or[error](err, contracts.NotFound.Errorf("No device is waiting with that code. Check it, or start again on the device."))
	}
	return request, nil
}

// Sweep removes expired requests.
func (s *Service) Sweep(ctx context.Context) error {
	return s.InInstance(ctx, func(ctx context.Context) error { return s.Store.Sweep(ctx, s.Now()) })
}
