package smtptest

import (
	"crypto/hmac"
	"crypto/md5"
	"crypto/rand"
	"fmt"
	"slices"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

func (s *session) AuthMechanisms() []string {
	switch options := s.server.options; {
	case options.NoAuth:
		return nil
	case len(options.Mechanisms) > 0:
		return options.Mechanisms
	}
	return []string{"PLAIN", "LOGIN", "CRAM-MD5"}
}

func (s *session) Auth(mechanism string) (sasl.Server, error) {
	s.server.mutex.Lock()
	s.server.signIns++
	s.server.mutex.Unlock()
	if !slices.Contains(s.AuthMechanisms(), mechanism) {
		return nil, smtp.ErrAuthUnknownMechanism
	}
	expect := func(got []string, want ...string) error {
		if !slices.Equal(got, want) {
			return smtp.ErrAuthFailed
		}
		s.mechanism = mechanism
		return nil
	}
	switch mechanism {
	case "LOGIN":
		return &dialogue{
			questions: []string{"Username:", "Password:"},
			check:     func(answers []string) error { return expect(answers, Username, Password) },
		}, nil
	case "CRAM-MD5":
		challenge := "<" + rand.Text() + "@mail.test>"
		digest := hmac.New(md5.New, []byte(Password))
		digest.Write([]byte(challenge))
		return &dialogue{
			questions: []string{challenge},
			check:     func(answers []string) error { return expect(answers, fmt.Sprintf("%s %x", Username, digest.Sum(nil))) },
		}, nil
	}
	return sasl.NewPlainServer(func(_, username, password string) error {
		return expect([]string{username, password}, Username, Password)
	}), nil
}

// dialogue is a mechanism that asks its questions in turn. go-sasl has no server for LOGIN or CRAM-MD5.
type dialogue struct {
	questions, answers []string
	check              func(answers []string) error
}

func (d *dialogue) Next(answer []byte) (question []byte, done bool, err error) {
	if answer != nil {
		d.answers = append(d.answers, string(answer))
	}
	if len(d.answers) < len(d.questions) {
		return []byte(d.questions[len(d.answers)]), false, nil
	}
	return nil, true, d.check(d.answers)
}
