package config

import (
	"cmp"
	"errors"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// Backups says where backups go, and when.
type Backups struct {
	// StorageURL is empty for the data directory's own folder.
	StorageURL string
	// Schedule is nil for none, and Timetable is as it was written.
	Schedule  cron.Schedule
	Timetable string
	Keep      int
}

func setBackupSchedule(c *Config, value string) (err error) {
	if c.Backups.Timetable = value; value == "" {
		return nil
	}
	if !strings.Contains(value, "TZ=") {
		value = "CRON_TZ=UTC " + value
	}
	// The parser panics at a zone with nothing after it.
	if strings.Contains(value, " ") {
		c.Backups.Schedule, err = cron.ParseStandard(value)
	}
	if err != nil || c.Backups.Schedule == nil || c.Backups.Schedule.Next(time.Now()).IsZero() {
		return errors.New("must be @daily, @every 6h or a cron expression, such as 30 3 * * *")
	}
	return nil
}

func setBackupKeep(c *Config, value string) (err error) {
	if c.Backups.Keep, err = strconv.Atoi(value); err != nil || c.Backups.Keep < 1 {
		return errors.New("must be a number, at least 1")
	}
	return nil
}

// BackupURL is where backups go. It refuses the media store, which a CDN or a web server may show to anybody.
func (c Config) BackupURL() (string, error) {
	address := cmp.Or(c.Backups.StorageURL, "local:"+url.PathEscape(filepath.Join(c.DataDir, "backups")))
	backups, media := c.placeOf(address), c.placeOf(c.StorageURL)
	if strings.HasPrefix(backups, media) || strings.HasPrefix(media, backups) {
		return "", errors.New("PILCROW_BACKUP_STORAGE must be a folder or a bucket of its own, apart from PILCROW_STORAGE")
	}
	return address, nil
}

// InMediaStore reports whether a path is within the folder of the media store.
func (c Config) InMediaStore(path string) bool {
	return strings.HasPrefix(c.placeOf("local:"+url.PathEscape(path)), c.placeOf(c.StorageURL))
}

// placeOf spells a store so that one within another begins with it. A bucket is one place, whatever the prefix.
func (c Config) placeOf(address string) string {
	target, err := url.Parse(address)
	if err != nil {
		return address // its driver says what is wrong
	}
	if target.Scheme != "local" {
		return target.Scheme + ":" + strings.TrimSuffix(target.Query().Get("endpoint"), "/") + " " + strings.ToLower(target.Host) + "/"
	}
	relative, _ := url.PathUnescape(target.Opaque)
	folder, _ := filepath.Abs(cmp.Or(relative, target.Path, filepath.Join(c.DataDir, "uploads")))
	return strings.TrimSuffix(filepath.ToSlash(resolved(folder)), "/") + "/"
}

// resolved follows links as far as a path exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil || filepath.Dir(path) == path {
		return cmp.Or(target, path)
	}
	return filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
}

// StoragePlace names the media store, without its credentials.
func (c Config) StoragePlace() string { return c.placeOf(c.StorageURL) }
