package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var semanticVersion = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?(\+[0-9A-Za-z.]+)?$`)

// chooseVersion gives one that the go command can fetch, since `pilcrow build` asks it for the binary's own.
func chooseVersion(given string) (version string, err error) {
	if version = given; version == "" {
		if version, err = versionOfCommit(); err != nil {
			return "", fmt.Errorf("git names no commit here (%w); give -version", err)
		}
	}
	if !semanticVersion.MatchString(version) {
		return "", fmt.Errorf("%q is no version like v1.2.3", version)
	}
	return version, nil
}

func versionOfCommit() (string, error) {
	version, err := git("describe", "--tags", "--exact-match", "--match=v[0-9]*")
	if err != nil {
		commit, err := git("rev-parse", "HEAD")
		if err != nil {
			return "", err
		}
		version = fmt.Sprintf("v0.0.0-%s-%.12s", commitTime().Format("20060102150405"), commit)
	}
	changes, err := git("status", "--porcelain")
	if changes != "" {
		version += "+dirty"
	}
	return version, err
}

// commitTime is now, outside a repository.
func commitTime() time.Time {
	said, _ := git("log", "-1", "--format=%ct") // then it is no number
	if seconds, err := strconv.ParseInt(said, 10, 64); err == nil {
		return time.Unix(seconds, 0).UTC()
	}
	return time.Now().UTC()
}

func git(args ...string) (string, error) {
	output, err := exec.Command("git", args...).Output()
	return strings.TrimSpace(string(output)), err
}

// debianVersion keeps a pre-release before its release, which dpkg does for a tilde.
func debianVersion(version string) string {
	return strings.ReplaceAll(strings.TrimPrefix(version, "v"), "-", "~")
}
