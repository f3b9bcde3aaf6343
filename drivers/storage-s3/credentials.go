package storages3

import (
	"errors"
	"net/url"

	"github.com/minio/minio-go/v7/pkg/credentials"
)

// identify takes a key from one place, whole. It asks the machine for its role only when told to.
func identify(user *url.Userinfo, source string) (*credentials.Credentials, error) {
	switch {
	case source != "" && source != "role":
		return nil, errors.New("the option credentials can only be role")
	case source != "" && user != nil:
		return nil, errors.New("set either a key or credentials=role, not both")
	case source != "":
		return credentials.NewIAM(""), nil
	case user != nil:
		return fromURL(user)
	}
	return fromEnvironment()
}

func fromURL(user *url.Userinfo) (*credentials.Credentials, error) {
	secret, _ := user.Password()
	switch {
	case user.Username() == "":
		return nil, errors.New("the key is missing: write s3://KEY:SECRET@BUCKET")
	case secret == "":
		return nil, errors.New("the secret is missing: write s3://KEY:SECRET@BUCKET")
	}
	return credentials.NewStaticV4(user.Username(), secret, ""), nil
}

func fromEnvironment() (*credentials.Credentials, error) {
	key, secret := variable("AWS_ACCESS_KEY_ID"), variable("AWS_SECRET_ACCESS_KEY")
	switch {
	case key == "" && secret == "":
		return nil, errors.New("the credentials are missing: write s3://KEY:SECRET@BUCKET, set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or add ?credentials=role")
	case key == "":
		return nil, errors.New("AWS_ACCESS_KEY_ID is missing")
	case secret == "":
		return nil, errors.New("AWS_SECRET_ACCESS_KEY is missing")
	}
	return credentials.NewStaticV4(key, secret, variable("AWS_SESSION_TOKEN")), nil
}
