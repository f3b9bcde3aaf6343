package pgtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/jackc/pgx/v5"
)

// fastSettings trade durability for speed.
const fastSettings = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
max_connections = 300
shared_buffers = 64MB
fsync = off
synchronous_commit = off
full_page_writes = off
wal_level = minimal
max_wal_senders = 0
max_wal_size = 256MB
autovacuum = off
`

var errExited = errors.New("postgres exited")

// cluster is a running server whose files are removed when it stops.
type cluster struct {
	url  string
	stop func() error
}

func startCluster() (*cluster, error) {
	binaries, err := findBinaries()
	if err != nil {
		return nil, err
	}
	// Another process can take the port between our choosing and the server's binding it.
	for attempt := 1; ; attempt++ {
		c, err := tryCluster(binaries)
		if !errors.Is(err, errExited) || attempt == 3 {
			return c, err
		}
	}
}

func tryCluster(binaries string) (_ *cluster, err error) {
	home, err := os.MkdirTemp("", "pgtest-")
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, os.RemoveAll(home))
		}
	}()
	password := rand.Text()
	if err := initialise(binaries, home, password, fastSettings); err != nil {
		return nil, err
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	log, err := os.Create(filepath.Join(home, "log"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = log.Close() }()
	stop, exited, err := launch(binaries, home, port, log)
	if err != nil {
		return nil, err
	}
	url := urlAt(password, port)
	if err := awaitReady(url, exited); err != nil {
		output, _ := io.ReadAll(io.NewSectionReader(log, 0, 1<<16))
		return nil, errors.Join(fmt.Errorf("start PostgreSQL: %w\n%s", err, output), stop())
	}
	return &cluster{url: url, stop: stop}, nil
}

func urlAt(password, port string) string {
	return fmt.Sprintf("postgres://postgres:%s@127.0.0.1:%s/postgres?sslmode=disable", password, port)
}

func initialise(binaries, home, password, settings string) error {
	if err := os.WriteFile(filepath.Join(home, "password"), []byte(password), 0o644); err != nil {
		return err
	}
	initdb, err := command(home, filepath.Join(binaries, "initdb"), "--pgdata=data", "--no-sync",
		"--username=postgres", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C")
	if err != nil {
		return err
	}
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return os.WriteFile(filepath.Join(home, "data", "postgresql.auto.conf"), []byte(settings), 0o600)
}

func freePort() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	_, port, err := net.SplitHostPort(listener.Addr().String())
	return port, errors.Join(err, listener.Close())
}

func awaitReady(url string, exited <-chan struct{}) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	for {
		connection, err := pgx.Connect(ctx, url+"&connect_timeout=5")
		if err == nil {
			return connection.Close(ctx)
		}
		select {
		case <-exited:
			return errExited
		case <-ctx.Done():
			return err
		case <-time.After(20 * time.Millisecond):
		}
	}
}
