package emailsmtp

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net/textproto"
	"slices"
	"strings"
	"unicode"

	"github.com/wneessen/go-mail/smtp"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

// transact sends to every recipient or to none, so that another attempt reaches nobody twice.
func transact(client *smtp.Client, s *settings, message email.Message, data []byte) error {
	sender := cmp.Or(s.returnPath, message.From.Email)
	addresses := slices.Concat(message.Recipients(), message.ReplyTo, []email.Address{message.From, {Email: sender}})
	international := slices.IndexFunc(addresses, func(address email.Address) bool {
		return strings.ContainsFunc(address.Email, func(r rune) bool { return r > unicode.MaxASCII })
	})
	if supported, _ := client.Extension("SMTPUTF8"); international >= 0 && !supported {
		return email.Permanent(fmt.Errorf("it lacks SMTPUTF8, which the address %s needs", addresses[international].Email))
	}
	// Asking for it without need would make later hops without it bounce the message.
	client.SkipSMTPUTF8(international < 0)
	client.SetDSNMailReturnOption(s.dsnReturn)
	client.SetDSNRcptNotifyOption(s.dsnNotify)

	if err := client.Mail("<" + sender + ">"); err != nil {
		return failure("the sender "+sender, err)
	}
	for _, recipient := range message.Recipients() {
		if err := client.Rcpt("<" + recipient.Email + ">"); err != nil {
			return failure("the recipient "+recipient.Email, err)
		}
	}
	body, err := client.Data()
	if err == nil {
		_, err = body.Write(data)
	}
	if err == nil {
		err = body.Close()
	}
	return failure("the message", err)
}

// failure names the step that failed, and marks a 5xx reply as permanent.
func failure(step string, err error) error {
	if err == nil {
		return nil
	}
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return fmt.Errorf("%s: %w (the option ca_file trusts a private authority)", step, err)
	}
	reply, ok := errors.AsType[*textproto.Error](err)
	if !ok {
		return fmt.Errorf("%s: %w", step, err)
	}
	// The reply's own Error method escapes its text, which would let a quoted password slip past Redact.
	reason := strings.NewReplacer("\n", " ", "\x00", "").Replace(strings.ToValidUTF8(reply.Msg, ""))
	err = fmt.Errorf("%s: %d %s", step, reply.Code, reason)
	if reply.Code >= 500 {
		return email.Permanent(err)
	}
	return err
}
