// Package storages3 keeps files in an S3 bucket: s3://KEY:SECRET@BUCKET/PREFIX?endpoint=URL&region=NAME.
package storages3

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// Driver opens s3:// URLs.
func Driver() storage.Driver { return storage.Driver{Schemes: []string{"s3"}, Open: open} }

func open(target *url.URL, _ storage.Options) (storage.Store, error) {
	if s3utils.CheckValidBucketName(target.Host) != nil || target.Port() != "" {
		return nil, errors.New("write it as s3://KEY:SECRET@BUCKET, and name another provider than AWS with ?endpoint=")
	}
	query := target.Query()
	for name := range query {
		if name != "endpoint" && name != "region" {
			return nil, fmt.Errorf("there is no option %.20q; there are endpoint and region", name)
		}
	}
	endpoint, err := url.Parse(cmp.Or(query.Get("endpoint"), "https://s3.amazonaws.com"))
	if err != nil || endpoint.Scheme != "https" && endpoint.Scheme != "http" || strings.Trim(endpoint.Path, "/") != "" {
		return nil, errors.New("endpoint must be an origin, such as https://s3.example.com")
	}
	identity, err := identify(target.User)
	if err != nil {
		return nil, err
	}
	s := store{bucket: target.Host}
	if prefix := strings.Trim(target.Path, "/"); prefix != "" {
		if s.prefix = prefix + "/"; storage.CheckKey(prefix) != nil {
			return nil, errors.New("the prefix may have letters, digits, dots, hyphens, underscores and slashes")
		}
	}
	s.client, err = minio.New(endpoint.Host, &minio.Options{Creds: identity, Secure: endpoint.Scheme == "https", Region: query.Get("region"), MaxRetries: 3})
	return s, err
}

func identify(user *url.Userinfo) (*credentials.Credentials, error) {
	if user == nil {
		return credentials.NewChainCredentials([]credentials.Provider{&credentials.EnvAWS{}, &credentials.FileAWSCredentials{}, &credentials.IAM{}}), nil
	}
	secret, _ := user.Password()
	if user.Username() == "" || secret == "" {
		return nil, errors.New("the URL needs both a key and its secret, as s3://KEY:SECRET@BUCKET")
	}
	return credentials.NewStaticV4(user.Username(), secret, ""), nil
}
