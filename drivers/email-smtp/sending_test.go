package emailsmtp

import (
	"bytes"
	"context"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
)

func TestReusesAConnectionUntilItIsDropped(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{})
	mailer := emailtest.Open(t, Driver(), server.URL())
	for want := 1; want <= 2; want++ {
		for range 5 {
			send(t, mailer, server, emailtest.Message())
		}
		if server.Connections() != want || server.SignIns() != want {
			t.Errorf("%d connections and %d sign-ins, want %d", server.Connections(), server.SignIns(), want)
		}
		server.Stop()
		server.Resume()
	}
}

// forgotten loses what is written once lost is set, as a router that forgot the connection does.
type forgotten struct {
	net.Conn
	lost *atomic.Bool
}

func (c forgotten) Write(p []byte) (int, error) {
	if c.lost.CompareAndSwap(true, false) {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

func TestReplacesAConnectionThatWentSilent(t *testing.T) {
	t.Parallel()
	server := smtptest.Start(t, smtptest.Options{})
	var lost atomic.Bool
	mailer := emailtest.Open(t, driverOver(func(context.Context, string, string) (net.Conn, error) {
		socket, err := net.Dial("tcp", server.Addr)
		return forgotten{socket, &lost}, err
	}), server.URL())
	send(t, mailer, server, emailtest.Message())
	lost.Store(true)
	send(t, mailer, server, emailtest.Message())
	if server.Connections() != 2 || len(server.Messages()) != 2 {
		t.Errorf("%d connections and %d messages, want 2 of each", server.Connections(), len(server.Messages()))
	}
}

func TestConcurrentSendsKeepToTheConnectionLimit(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{})
	mailer := emailtest.Open(t, Driver(), server.URL()+"&connections=2")
	var senders sync.WaitGroup
	for range 20 {
		senders.Go(func() {
			if _, err := mailer.Send(t.Context(), emailtest.Message()); err != nil {
				t.Error(err)
			}
		})
	}
	senders.Wait()
	if server.Connections() > 2 || len(server.Messages()) != 20 {
		t.Errorf("%d connections for %d messages", server.Connections(), len(server.Messages()))
	}
}

func TestTimeout(t *testing.T) {
	t.Parallel()
	mute, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer mute.Close()
	stalled := smtptest.Start(t, smtptest.Options{})
	stalled.Stall()
	for _, url := range []string{"smtp://" + mute.Addr().String() + "?", "smtps://" + mute.Addr().String() + "?", stalled.URL() + "&"} {
		wantFailure(t, emailtest.Open(t, Driver(), url+"timeout=400ms"), emailtest.Message(), "i/o timeout", false)
	}
}

func TestOneRefusedRecipientStopsTheMessage(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{Unknown: []string{"gone@example.org"}})
	message := emailtest.Message()
	message.Cc = []email.Address{{Email: "gone@example.org"}}
	wantFailure(t, emailtest.Open(t, Driver(), server.URL()), message, "the recipient gone@example.org: 550", true)
	if len(server.Messages()) > 0 {
		t.Error("the other recipient got the message")
	}
}

func TestSMTPUTF8(t *testing.T) {
	modern, old := smtptest.Start(t, smtptest.Options{}), smtptest.Start(t, smtptest.Options{NoExtensions: true})
	toModern, toOld := emailtest.Open(t, Driver(), modern.URL()), emailtest.Open(t, Driver(), old.URL()+"&dsn=failure")
	message := emailtest.Message()

	message.To = []email.Address{{Name: "Büro", Email: "post@bücher.example"}}
	for server, mailer := range map[*smtptest.Server]*email.Mailer{modern: toModern, old: toOld} {
		if got := send(t, mailer, server, message); got.UTF8 || got.Recipients[0] != "post@xn--bcher-kva.example" {
			t.Errorf("an international domain: SMTPUTF8 %t, to %q", got.UTF8, got.Recipients)
		}
	}

	message.To = []email.Address{{Email: "büro@example.org"}}
	if got := send(t, toModern, modern, message); !got.UTF8 || got.Recipients[0] != "büro@example.org" || got.To[0] != message.To[0] {
		t.Errorf("an international mailbox: SMTPUTF8 %t, to %q and %q", got.UTF8, got.Recipients, got.To)
	}
	wantFailure(t, toOld, message, "lacks SMTPUTF8, which the address büro@example.org needs", true)
}

func TestEnvelope(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{})
	got := send(t, emailtest.Open(t, Driver(), server.URL()), server, emailtest.Message())
	if got.Sender != "news@example.com" || got.Return != "" || got.Notify != nil {
		t.Errorf("by default: sender %q, RET %q, NOTIFY %q", got.Sender, got.Return, got.Notify)
	}
	mailer := emailtest.Open(t, Driver(), server.URL()+"&dsn=failure,delay&dsn_return=full&return_path=bounces+cms@example.com&hello=cms.example.com")
	got = send(t, mailer, server, emailtest.Message())
	if got.Sender != "bounces+cms@example.com" || got.Hello != "cms.example.com" || got.Return != "FULL" || !slices.Equal(got.Notify, []string{"FAILURE", "DELAY"}) {
		t.Errorf("sender %q, EHLO %q, RET %q, NOTIFY %q", got.Sender, got.Hello, got.Return, got.Notify)
	}
}

func TestLargestMessage(t *testing.T) {
	t.Parallel()
	server := smtptest.Start(t, smtptest.Options{})
	message := emailtest.Message()
	data := bytes.Repeat([]byte{0xfe}, 16<<20-len(message.Text))
	message.Attachments = []email.Attachment{{Filename: "large.bin", Data: data}}
	got := send(t, emailtest.Open(t, Driver(), server.URL()), server, message)
	if !bytes.Equal(got.Files[0].Data, data) || len(got.Data) > 25_000_000 {
		t.Errorf("%d bytes arrived in a message of %d", len(got.Files[0].Data), len(got.Data))
	}
}
