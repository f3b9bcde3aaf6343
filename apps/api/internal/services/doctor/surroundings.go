package doctor

import (
	"cmp"
	"context"
	"io"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	lowRoom      = 1 << 30
	storeTimeout = 20 * time.Second
)

// Nodes lists the running servers.
type Nodes interface {
	Running(ctx context.Context) ([]contracts.Node, error)
	Differences(node contracts.Node) []string
}

// Cluster compares the running servers with this command's own settings.
func Cluster(nodes Nodes, localFiles bool) Check {
	return func(ctx context.Context) Finding {
		running, err := nodes.Running(ctx)
		if err != nil {
			return Failed.because("%v", err)
		}
		for _, node := range running {
			if differing := nodes.Differences(node); len(differing) > 0 {
				return Failed.because("%s has another %s than this command. All must have the same.", node.Name, strings.Join(differing, " and "))
			}
		}
		names := some(contracts.Map(running, func(n contracts.Node) string { return n.Name + " (" + n.Version + ")" }))
		switch {
		case len(running) == 0:
			return OK.because("None is running.")
		case slices.ContainsFunc(running, func(n contracts.Node) bool { return n.Version != running[0].Version }):
			return Warning.because("They run different versions; finish the upgrade: %s", names)
		case len(running) > 1 && localFiles:
			return Warning.because("%d are running, and files are on a local disk. Unless they share it, set PILCROW_STORAGE to s3://…", len(running))
		default:
			return OK.because("%d running: %s", len(running), names)
		}
	}
}

// Store writes a small object, reads it back and deletes it.
func Store(open func() (storage.Store, error)) Check {
	return func(ctx context.Context) Finding {
		ctx, cancel := context.WithTimeout(ctx, storeTimeout)
		defer cancel()
		store, err := open()
		if err != nil {
			return Failed.because("%v", err)
		}
		defer store.Close()
		key := "doctor-" + strings.ToLower(contracts.NewID())
		if err := store.Upload(ctx, key, strings.NewReader(key), storage.UploadOptions{Size: int64(len(key)), ContentType: "text/plain"}); err != nil {
			return Failed.because("A file cannot be written: %v", err)
		}
		read, err := download(ctx, store, key)
		if err = cmp.Or(err, store.Delete(ctx, key)); err != nil || read != key {
			return Failed.because("A file was written, but not read back and deleted: %v", err)
		}
		return OK.because("A file was written, read and deleted.")
	}
}

func download(ctx context.Context, store storage.Store, key string) (string, error) {
	body, err := store.Download(ctx, key, storage.Range{})
	if err != nil {
		return "", err
	}
	defer body.Close()
	read, err := io.ReadAll(body)
	return string(read), err
}

// Disk checks the data directory, which holds uploads on their way even when all else is elsewhere.
func Disk(room func() (bytes uint64, err error)) Check {
	return func(context.Context) Finding {
		switch free, err := room(); {
		case err != nil:
			return Failed.because("PILCROW_DATA cannot be written to: %v", err)
		case free < lowRoom:
			return Warning.because("Only %d MB are free in PILCROW_DATA.", free>>20)
		default:
			return OK.because("%d GB are free.", free>>30)
		}
	}
}

// Redis checks that limits can be counted there.
func Redis(count func() error) Check {
	return func(context.Context) Finding {
		if err := count(); err != nil {
			return Failed.because("Each node keeps its own rate limits until this is mended: %v", err)
		}
		return OK.because("Rate limits are shared.")
	}
}

// Address checks the public origin.
func Address(publicURL string, behindProxy, ownHTTPS bool) Check {
	return func(context.Context) Finding {
		origin, _ := url.Parse(publicURL) // the configuration has checked it
		address, _ := netip.ParseAddr(origin.Hostname())
		switch local := address.IsLoopback() || origin.Hostname() == "localhost"; {
		case local:
			return Warning.because("Links lead to %s, which only this machine can reach. Set PILCROW_URL.", publicURL)
		case origin.Scheme != "https":
			return Warning.because("%s is not HTTPS, so passwords travel in the clear and passkeys are off.", publicURL)
		case !behindProxy && !ownHTTPS:
			return Warning.because("A proxy must be doing HTTPS. Name it in PILCROW_TRUSTED_PROXIES, or all readers share one rate limit.")
		default:
			return OK.because("%s", publicURL)
		}
	}
}

// Owner checks that somebody can manage the installation.
func Owner(lacking func(context.Context) (bool, error)) Check {
	return func(ctx context.Context) Finding {
		none, err := lacking(ctx)
		if err != nil {
			return Failed.because("%v", err)
		}
		return Advice(!none, "There is one.", "There is none. Open the link in the server's log, or run pilcrow user create EMAIL --owner.")(ctx)
	}
}

// Advice is a check whose outcome is known, and at worst a warning.
func Advice(good bool, ifGood, otherwise string) Check {
	return func(context.Context) Finding {
		if good {
			return OK.because("%s", ifGood)
		}
		return Warning.because("%s", otherwise)
	}
}

// NoKey is the check of a secret key that is neither set nor in its file.
func NoKey(path string) Check {
	return func(context.Context) Finding {
		return Failed.because("There is none at %s. Set PILCROW_SECRET or put the file back: any other command makes a new key, which opens no stored secret.", path)
	}
}
