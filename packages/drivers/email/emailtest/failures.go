package emailtest

import (
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

func deferred(f *fixture)     { f.failsOnce(Defer, Reason, false) }
func refused(f *fixture)      { f.failsOnce(Refuse, Reason, true) }
func disconnected(f *fixture) { f.failsOnce(Disconnect, "", false) }

// failsOnce starts with a success, so that a driver that keeps connections has one.
func (f *fixture) failsOnce(behaviour Behaviour, reason string, permanent bool) {
	f.deliver(Message())
	f.provider.Behave(behaviour)
	message := Message()
	message.MessageID, message.Date = "again@example.com", time.Now()
	_, err := f.mailer.Send(f.Context(), message)
	f.explains(err, reason)
	if email.IsPermanent(err) != permanent {
		f.Errorf("IsPermanent(%q) is %t, want %t", err, !permanent, permanent)
	}
	f.equal("messages after the failure", 1, len(f.provider.Received()))
	f.provider.Behave(Accept)
	f.deliver(message)
}

func hung(f *fixture) {
	f.provider.Behave(Hang)
	ctx, cancel := context.WithCancel(f.Context())
	defer time.AfterFunc(200*time.Millisecond, cancel).Stop()
	result := make(chan error, 1)
	go func() {
		_, err := f.mailer.Send(ctx, Message())
		result <- err
	}()
	select {
	case err := <-result:
		f.explains(err, "")
		if email.IsPermanent(err) {
			f.Errorf("%q is marked permanent", err)
		}
	case <-time.After(15 * time.Second):
		f.Fatal("Send outlived its context")
	}
	f.provider.Behave(Accept)
	f.deliver(Message())
}
