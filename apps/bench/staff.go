package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"strings"
)

const password = "a password for the benchmark"

// staff is the instance's owner, signed in. After a request has failed it makes no more, and err says why.
type staff struct {
	client http.Client
	base   string
	err    error
}

type answer struct {
	Item              struct{ ID string }
	Token, NextCursor string
}

func signIn(ctx context.Context, address string) *staff {
	s := &staff{base: "http://" + address + "/api"}
	s.client.Jar, s.err = cookiejar.New(nil)
	s.ask(ctx, "POST /auth/login", object{"email": email, "password": password})
	return s
}

func (s *staff) ask(ctx context.Context, route string, body object) answer {
	var reply struct{ Data answer }
	if s.err == nil {
		s.err = s.exchange(ctx, route, body, &reply)
	}
	return reply.Data
}

func (s *staff) exchange(ctx context.Context, route string, body object, into any) error {
	method, path, _ := strings.Cut(route, " ")
	var sent []byte
	if body != nil {
		sent = encode(body)
	}
	r, err := http.NewRequestWithContext(ctx, method, s.base+path, bytes.NewReader(sent))
	if err != nil {
		return err
	}
	r.Header = http.Header{"Content-Type": {"application/json"}, "X-Pilcrow-Request": {"1"}}
	reply, err := s.client.Do(r)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	text, err := io.ReadAll(reply.Body)
	if err != nil {
		return err
	}
	if reply.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("%s was refused: %.300s", route, text)
	}
	return json.Unmarshal(text, into)
}
