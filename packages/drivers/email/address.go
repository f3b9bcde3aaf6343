package email

import (
	"errors"
	"fmt"
	"net/mail"
	"strings"
	"unicode"

	"golang.org/x/net/idna"
)

// Address is a mailbox, with the name to show for it if there is one.
type Address struct {
	Name  string `json:"name,omitempty"`
	Email string `json:"email"`
}

// ParseAddress reads "ada@example.com" or "Ada <ada@example.com>".
func ParseAddress(text string) (Address, error) {
	text = strings.TrimSpace(text)
	if err := checkLine(text, maxHeaderBytes); err != nil {
		return Address{}, fmt.Errorf("the address %w", err)
	}
	parsed, err := mail.ParseAddress(text)
	if err != nil {
		return Address{}, notAnAddress(text)
	}
	address := Address{Name: parsed.Name, Email: parsed.Address}
	if _, err := address.prepared(); err != nil {
		return Address{}, err
	}
	return address, nil
}

// String returns the address as a header has it: quoted and encoded where it must be.
func (a Address) String() string {
	if a.Name == "" {
		return a.Email
	}
	if strings.Contains(a.Name, "=?") || strings.Contains(a.Name, `\`) && !isASCII(a.Name) {
		// net/mail would leave the first for a reader to decode, and the second bare, which a name forbids.
		return encodeWords(a.Name) + " <" + a.Email + ">"
	}
	return (&mail.Address{Name: a.Name, Address: a.Email}).String()
}

// prepared checks the address and puts its domain in ASCII, which every server takes.
func (a Address) prepared() (Address, error) {
	if err := checkLine(a.Name, maxNameBytes); err != nil {
		return a, fmt.Errorf("the name %w", err)
	}
	if err := checkLine(a.Email, maxAddressBytes); err != nil {
		return a, fmt.Errorf("the address %w", err)
	}
	a.Name, a.Email = singleSpaced(a.Name), strings.TrimSpace(a.Email)
	if a.Email == "" {
		return a, errors.New("the address is missing")
	}
	parsed, err := mail.ParseAddress(a.Email)
	if err != nil || parsed.Address != a.Email || strings.ContainsFunc(a.Email, unicode.IsSpace) {
		return a, notAnAddress(a.Email)
	}
	local, domain, _ := strings.Cut(a.Email, "@")
	if domain, err = asciiDomain(domain); err != nil {
		return a, notAnAddress(a.Email)
	}
	a.Email = local + "@" + domain
	if len(a.Email) > maxAddressBytes {
		return a, fmt.Errorf("the address is longer than %d bytes", maxAddressBytes)
	}
	return a, nil
}

func (a Address) domain() string {
	_, domain, _ := strings.Cut(a.Email, "@")
	return domain
}

func asciiDomain(domain string) (string, error) {
	return idna.New(idna.MapForLookup(), idna.BidiRule(), idna.VerifyDNSLength(true), idna.CheckHyphens(false)).
		ToASCII(strings.TrimSpace(domain))
}

func notAnAddress(text string) error {
	return fmt.Errorf("%q is not an address like ada@example.com", text)
}
