package passkeys

import (
	"cmp"
	"encoding/json"

	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// user implements webauthn.User.
type user struct {
	contracts.Account
	credentials []webauthn.Credential
}

func newUser(account contracts.Account, passkeys ...contracts.Passkey) (user, error) {
	credentials := make([]webauthn.Credential, len(passkeys))
	for i, passkey := range passkeys {
		if err := json.Unmarshal([]byte(passkey.Record), &credentials[i]); err != nil {
			return user{}, err
		}
	}
	return user{account, credentials}, nil
}

func (u user) WebAuthnID() []byte                         { return []byte(u.ID) }
func (u user) WebAuthnName() string                       { return u.Email }
func (u user) WebAuthnDisplayName() string                { return cmp.Or(string(u.Name), u.Email) }
func (u user) WebAuthnCredentials() []webauthn.Credential { return u.credentials }
