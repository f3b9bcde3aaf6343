package pgtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
)

// patience is long because a busy machine is not a failure.
const patience = 2 * time.Minute

// server makes and drops databases.
type server struct {
	address url.URL
	admin   *pgxpool.Pool
	// locale is the end of CREATE DATABASE.
	locale string
	// cluster is nil when the server is somebody else's.
	cluster *cluster
}

func openServer(address string) (*server, error) {
	if address != "" {
		s, err := connect(address)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", serverVariable, err)
		}
		return s, nil
	}
	c, err := startCluster()
	if err != nil {
		return nil, err
	}
	s, err := connect(c.url)
	if err != nil {
		return nil, errors.Join(err, c.stop())
	}
	s.cluster = c
	return s, nil
}

func connect(address string) (*server, error) {
	parsed, err := url.Parse(address)
	if err != nil || (parsed.Scheme != "postgres" && parsed.Scheme != "postgresql") {
		return nil, errors.New("want a URL such as postgres://user:password@localhost/postgres")
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	admin, err := pgxpool.New(ctx, address)
	if err != nil {
		return nil, err
	}
	var hasICU bool
	err = admin.QueryRow(ctx, `SELECT current_setting('server_version_num')::int >= 150000
		AND EXISTS (SELECT FROM pg_collation WHERE collname = 'en-US-x-icu')`).Scan(&hasICU)
	if err != nil {
		admin.Close()
		return nil, err
	}
	s := &server{address: *parsed, admin: admin}
	if hasICU {
		// Byte order would hide a query that forgets to name its collation.
		s.locale = "LOCALE_PROVIDER icu ICU_LOCALE 'en-US'"
	}
	return s, nil
}

func (s *server) create() (name string, err error) {
	name = "pgtest_" + strings.ToLower(rand.Text())
	return name, s.exec("CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8' " + s.locale)
}

func (s *server) drop(name string) error {
	return s.exec("DROP DATABASE " + name + " WITH (FORCE)")
}

func (s *server) exec(statement string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	_, err := s.admin.Exec(ctx, statement)
	return err
}

func (s *server) urlOf(name string) string {
	address := s.address
	address.Scheme, address.Path = "postgres", "/"+name
	// A database named in the query would win over the path.
	query := address.Query()
	query.Del("dbname")
	query.Del("database")
	address.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20")
	return address.String()
}

func (s *server) close() error {
	s.admin.Close()
	if s.cluster == nil {
		return nil
	}
	return s.cluster.stop()
}
