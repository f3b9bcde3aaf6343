package main

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"
)

// connection speaks just enough HTTP/1.1. net/http's client costs more than the floor does, and would be what is measured.
type connection struct {
	net.Conn
	reader *bufio.Reader
}

func split(url string) (host, path string) {
	host, path, _ = strings.Cut(strings.TrimPrefix(url, "http://"), "/")
	return host, "/" + path
}

func connect(url string) (*connection, error) {
	host, _ := split(url)
	conn, err := net.DialTimeout("tcp", host, time.Minute)
	return &connection{conn, bufio.NewReaderSize(conn, 32<<10)}, err
}

func request(method, url, headers string, body []byte) []byte {
	if method != "GET" {
		headers += fmt.Sprintf("Content-Type: application/json\r\nContent-Length: %d\r\n", len(body))
	}
	host, path := split(url)
	return fmt.Appendf(nil, "%s %s HTTP/1.1\r\nHost: %s\r\n%s\r\n%s", method, path, host, headers, body)
}

func fetch(url string) ([]byte, error) {
	c, err := connect(url)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	return c.exchange(request("GET", url, "", nil), true)
}

// exchange sends a request and reads the whole reply, which must be a success. It returns the body if asked to keep it.
func (c *connection) exchange(request []byte, keep bool) (body []byte, err error) {
	if _, err := c.Write(request); err != nil {
		return nil, err
	}
	line, err := c.reader.ReadSlice('\n')
	failed, length := !bytes.HasPrefix(line, []byte("HTTP/1.1 2")), -1
	for err == nil && len(line) > 2 {
		const name = "Content-Length:"
		if line, err = c.reader.ReadSlice('\n'); len(line) > len(name) && bytes.EqualFold(line[:len(name)], []byte(name)) {
			length, err = strconv.Atoi(string(bytes.TrimSpace(line[len(name):])))
		}
	}
	if err == nil && length >= 0 {
		body, err = c.take(nil, length, keep || failed)
	} else if err == nil {
		body, err = c.takeChunks(keep || failed)
	}
	if err == nil && failed {
		asked, _, _ := bytes.Cut(request, []byte("\r"))
		err = fmt.Errorf("%s was refused: %.300s", asked, body)
	}
	return body, err
}

func (c *connection) take(body []byte, length int, keep bool) ([]byte, error) {
	for keep && length > 0 {
		part, err := c.reader.Peek(min(length, c.reader.Size()))
		if body, length = append(body, part...), length-len(part); err != nil {
			return nil, err
		}
		_, _ = c.reader.Discard(len(part)) // it is in the buffer
	}
	_, err := c.reader.Discard(length)
	return body, err
}

func (c *connection) takeChunks(keep bool) (body []byte, err error) {
	for size := int64(1); err == nil && size > 0; {
		var line []byte
		if line, err = c.reader.ReadSlice('\n'); err == nil {
			size, err = strconv.ParseInt(string(bytes.TrimSpace(line)), 16, 32)
		}
		if err == nil {
			body, err = c.take(body, int(size), keep)
		}
		if err == nil {
			_, err = c.reader.Discard(len("\r\n"))
		}
	}
	return body, err
}
