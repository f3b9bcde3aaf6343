package emailtest

import (
	"net/url"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

func (f *fixture) openError(target string) error {
	mailer, err := email.Open([]email.Driver{f.driver}, target, nil, email.Options{})
	if err == nil {
		return mailer.Close()
	}
	return err
}

func unknownOption(f *fixture) {
	separator := "?"
	if strings.Contains(f.provider.URL, "?") {
		separator = "&"
	}
	f.explains(f.openError(f.provider.URL+separator+"no_such_option=x"+url.QueryEscape(f.provider.Secret)), "option")
}

func missingSetting(f *fixture) {
	for target, word := range f.provider.Incomplete {
		f.explains(f.openError(target), word)
	}
}

func quietOpen(f *fixture) {
	f.equal("connections after Open", 0, f.provider.Contacts())
	f.deliver(Message())
	if f.provider.Contacts() == 0 {
		f.Error("the provider does not count its connections")
	}
}

// The fixture closes the mailer once more.
func closeTwice(f *fixture) {
	f.deliver(Message())
	if err := f.mailer.Close(); err != nil {
		f.Errorf("Close: %v", err)
	}
}
