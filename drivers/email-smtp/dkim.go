package emailsmtp

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/rsa"
	"errors"
	"fmt"
	"strings"

	"github.com/wneessen/go-mail"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

type dkimKey struct {
	// An empty domain means that of each message's From address.
	domain, selector string
	private          crypto.Signer
}

func (s *settings) readDKIM(options map[string]string) error {
	key := &dkimKey{domain: options["dkim_domain"], selector: options["dkim_selector"]}
	switch file := options["dkim_key_file"]; {
	case key.domain == "" && key.selector == "" && file == "":
		return nil
	case key.selector == "":
		return errors.New("DKIM needs the option dkim_selector, which is missing")
	case file == "":
		return errors.New("DKIM needs the option dkim_key_file, which is missing")
	case !isDomain(key.selector):
		return errors.New("dkim_selector must be the name before ._domainkey in the DNS record")
	case key.domain != "" && !isDomain(key.domain):
		return errors.New("dkim_domain must be a domain name in ASCII")
	}
	data, err := readPEM(options, "dkim_key_file")
	if err != nil {
		return err
	}
	if key.private, err = mail.PrivKeyFromPEM(data); err != nil {
		return errors.New("dkim_key_file must hold an unencrypted RSA or Ed25519 private key in PEM")
	}
	if private, ok := key.private.(*rsa.PrivateKey); ok && private.N.BitLen() < 1024 {
		return errors.New("dkim_key_file holds an RSA key of less than 1024 bits")
	}
	s.dkim = key
	return nil
}

// sign returns data with a DKIM-Signature header on top.
func (k *dkimKey) sign(data []byte, from email.Address) ([]byte, error) {
	_, fromDomain, _ := strings.Cut(from.Email, "@")
	// Signing changes a signer, so each message has its own.
	signer := mail.NewDKIMSigner(cmp.Or(k.domain, fromDomain), k.selector, k.private)
	// Naming a header that is absent, or one more time than it occurs, keeps others from adding it.
	signer.SignHeaders("From", "To", "Cc", "Reply-To", "Subject", "Date", "Message-ID", "In-Reply-To", "References",
		"List-Unsubscribe", "List-Unsubscribe-Post", "MIME-Version", "Content-Type", "Content-Transfer-Encoding")
	signer.OversignHeaders("From", "To", "Subject")
	header, body, _ := bytes.Cut(data, []byte("\r\n\r\n"))
	signature, err := signer.Sign(header, body)
	if err != nil {
		return nil, fmt.Errorf("sign with DKIM: %w", err)
	}
	// The signer folds a long tag in the middle of a word after hashing it whole, which
	// breaks the signature. Folding only at the spaces between tags keeps it valid.
	signature = strings.ReplaceAll(strings.ReplaceAll(signature, "\r\n ", ""), "; ", ";\r\n ")
	return append([]byte(signature), data...), nil
}
