// Package storages3 keeps files in an S3 bucket: s3://KEY:SECRET@BUCKET/PREFIX?endpoint=URL&region=NAME.
package storages3

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/s3utils"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

const attempts = 3

// Driver opens s3:// URLs.
func Driver() storage.Driver { return storage.Driver{Schemes: []string{"s3"}, Open: open} }

func open(target *url.URL, _ storage.Options) (storage.Store, error) {
	if strings.Contains(target.Host, ":") || s3utils.CheckValidBucketName(target.Host) != nil {
		return nil, errors.New("the bucket is missing or misspelt: write s3://KEY:SECRET@BUCKET, and name another provider than AWS with ?endpoint=")
	}
	s := store{bucket: target.Host}
	if prefix := strings.Trim(target.Path, "/"); prefix != "" {
		if s.prefix = prefix + "/"; storage.CheckKey(prefix) != nil {
			return nil, errors.New("the prefix may have letters, digits, dots, hyphens, underscores and slashes")
		}
	}
	options, err := readOptions(target.RawQuery)
	if err != nil {
		return nil, err
	}
	identity, err := identify(target.User, options.Get("credentials"))
	if err != nil {
		return nil, err
	}
	endpoint, region, err := locate(options)
	if err != nil {
		return nil, err
	}
	secure := endpoint.Scheme == "https"
	if s.transport, err = minio.DefaultTransport(secure); err != nil {
		return nil, err
	}
	s.client, err = minio.NewCore(endpoint.Host, &minio.Options{Creds: identity, Secure: secure, Region: region, Transport: s.transport, MaxRetries: attempts})
	if err != nil {
		return nil, fmt.Errorf("endpoint: %w", err)
	}
	return s, nil
}

func readOptions(query string) (url.Values, error) {
	options, err := url.ParseQuery(query)
	if err != nil {
		return nil, errors.New("the options are malformed; write them as ?name=value&name=value")
	}
	known := []string{"credentials", "endpoint", "region"}
	for name, values := range options {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown option %.20q; the options are %s", name, strings.Join(known, ", "))
		}
		if len(values) > 1 || values[0] == "" {
			return nil, fmt.Errorf("the option %s needs one value", name)
		}
	}
	return options, nil
}

// locate always settles on a region, so that signing a URL need not ask the server for it.
func locate(options url.Values) (endpoint *url.URL, region string, err error) {
	origin := cmp.Or(options.Get("endpoint"), variable("AWS_ENDPOINT_URL_S3"), variable("AWS_ENDPOINT_URL"))
	region = cmp.Or(options.Get("region"), variable("AWS_REGION"), variable("AWS_DEFAULT_REGION"))
	if origin == "" && region == "" {
		return nil, "", errors.New("the region is missing: add ?region= or set AWS_REGION, or name another provider than AWS with ?endpoint=")
	}
	endpoint, err = url.Parse(cmp.Or(origin, "https://s3.amazonaws.com"))
	if err != nil || endpoint.Scheme != "https" && endpoint.Scheme != "http" || endpoint.Host == "" ||
		endpoint.User != nil || endpoint.RawQuery != "" || strings.Trim(endpoint.Path, "/") != "" {
		return nil, "", errors.New("endpoint must be an origin without the bucket, such as https://s3.example.com")
	}
	return endpoint, cmp.Or(region, s3utils.GetRegionFromURL(*endpoint), "us-east-1"), nil
}

// variable drops the line ending that a value read from a file often has.
func variable(name string) string { return strings.TrimSpace(os.Getenv(name)) }
