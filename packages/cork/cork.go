// Package cork lets an HTTP handler send a reply with one system call. net/http makes two for any reply
// past 4 KB, and the second costs about a fifth of serving it from memory.
package cork

import (
	"context"
	"net"
	"net/http"
	"sync"
)

// heldBytes is the size of net/http's own buffer, which is what it writes first.
const heldBytes = 4096

// Serve is server.Serve with connections that Write can use.
func Serve(server *http.Server, listener net.Listener) error {
	server.ConnContext = func(ctx context.Context, c net.Conn) context.Context { return context.WithValue(ctx, key{}, c) }
	return server.Serve(corkListener{listener, &sync.Pool{New: func() any { return new([]byte) }}})
}

// Write writes the whole body of a reply whose Content-Length is set. On any other server it is w.Write.
func Write(w http.ResponseWriter, r *http.Request, body []byte) error {
	c, ours := r.Context().Value(key{}).(*conn)
	if !ours || r.ProtoMajor != 1 {
		_, err := w.Write(body)
		return err
	}
	c.held = c.buffers.Get().(*[]byte)
	defer c.uncork()
	if _, err := w.Write(body); err != nil {
		return err
	}
	return http.NewResponseController(w).Flush()
}

type key struct{}

type corkListener struct {
	net.Listener
	buffers *sync.Pool
}

func (l corkListener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	if tcp, ok := accepted.(*net.TCPConn); ok {
		return &conn{TCPConn: tcp, buffers: l.buffers}, err
	}
	return accepted, err
}

// conn embeds the TCP connection, so that files still go by sendfile. Only a request's own goroutine writes to it.
type conn struct {
	*net.TCPConn
	buffers *sync.Pool
	// held is nil unless the connection is corked.
	held *[]byte
}

func (c *conn) Write(bytes []byte) (int, error) {
	switch {
	case c.held == nil:
		return c.TCPConn.Write(bytes)
	case len(bytes) <= heldBytes:
		*c.held = append(*c.held, bytes...)
		return len(bytes), nil
	}
	both := net.Buffers{*c.held, bytes}
	*c.held = (*c.held)[:0]
	if _, err := both.WriteTo(c.TCPConn); err != nil {
		return 0, err
	}
	return len(bytes), nil
}

func (c *conn) uncork() {
	held := c.held
	if c.held = nil; len(*held) > 0 {
		_, _ = c.Write(*held) // a client that has gone fails the next read
	}
	*held = (*held)[:0]
	c.buffers.Put(held)
}
