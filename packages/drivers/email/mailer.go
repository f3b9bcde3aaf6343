package email

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
)

// Mailer is a Sender that prepares each message and picks a driver by the domain of its From address.
type Mailer struct {
	fallback route
	byDomain map[string]route
}

type route struct {
	scheme string
	sender Sender
}

// Open opens the driver of defaultURL, and that of each URL in byDomain, whose keys
// are sending domains. A domain matches in any letter case, and its subdomains do not.
// Of two drivers with one scheme, the later is used. Open contacts nobody.
func Open(drivers []Driver, defaultURL string, byDomain map[string]string, options Options) (*Mailer, error) {
	if options.Logger == nil {
		options.Logger = slog.Default()
	}
	fallback, err := openRoute(drivers, defaultURL, options)
	if err != nil {
		return nil, err
	}
	mailer := &Mailer{fallback: fallback, byDomain: map[string]route{}}
	for _, domain := range slices.Sorted(maps.Keys(byDomain)) {
		if err := mailer.add(drivers, domain, byDomain[domain], options); err != nil {
			return nil, errors.Join(err, mailer.Close())
		}
	}
	return mailer, nil
}

func (m *Mailer) add(drivers []Driver, domain, rawURL string, options Options) error {
	domain, err := asciiDomain(domain)
	if err != nil {
		// It is not quoted, because it may be a URL in the wrong place.
		return errors.New("a sending domain is not a domain name like example.com")
	}
	if _, taken := m.byDomain[domain]; taken {
		return fmt.Errorf("the sending domain %s is given twice", domain)
	}
	opened, err := openRoute(drivers, rawURL, options)
	if err != nil {
		return fmt.Errorf("sending domain %s: %w", domain, err)
	}
	m.byDomain[domain] = opened
	return nil
}

// Send prepares message and makes one attempt to send it.
func (m *Mailer) Send(ctx context.Context, message Message) (Receipt, error) {
	message, err := Prepare(message)
	if err != nil {
		return Receipt{}, err
	}
	if err := ctx.Err(); err != nil {
		return Receipt{}, err
	}
	return m.routeFor(message.From).sender.Send(ctx, message)
}

// DriverFor returns the scheme of the driver that sends mail from an address.
func (m *Mailer) DriverFor(from Address) string { return m.routeFor(from).scheme }

func (m *Mailer) routeFor(from Address) route {
	domain, _ := asciiDomain(from.domain())
	if found, ok := m.byDomain[domain]; ok {
		return found
	}
	return m.fallback
}

// Close closes every driver.
func (m *Mailer) Close() error {
	errs := []error{m.fallback.sender.Close()}
	for _, opened := range m.byDomain {
		errs = append(errs, opened.sender.Close())
	}
	return errors.Join(errs...)
}
