package main

import (
	"context"
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

const floorCommand = "serve-floor"

// floorOf is a target that answers the same requests with bytes that it has ready: one of Pilcrow's entries, and its list.
func floorOf(ctx context.Context, pilcrow target, address, scratch string) (target, error) {
	server, err := pilcrow.launch(ctx)
	if err != nil {
		return target{}, err
	}
	defer server.stop()
	for name, url := range map[string]string{"entry": pilcrow.entries[0], "list": pilcrow.lists[0]} {
		body, err := fetch(url)
		if err := errors.Join(err, os.WriteFile(filepath.Join(scratch, name), body, 0o600)); err != nil {
			return target{}, err
		}
	}
	return target{name: floorName, entries: pilcrow.entries, lists: pilcrow.lists, start: func(ctx context.Context) (*exec.Cmd, error) {
		self, err := os.Executable()
		return exec.CommandContext(ctx, self, floorCommand, address, scratch), err
	}}, nil
}

func serveFloor(ctx context.Context, address, folder string) error {
	entry, entryErr := os.ReadFile(filepath.Join(folder, "entry"))
	list, err := os.ReadFile(filepath.Join(folder, "list"))
	if err := errors.Join(entryErr, err); err != nil {
		return err
	}
	server := &http.Server{Addr: address, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := entry
		if strings.HasSuffix(r.URL.Path, "/posts") {
			body = list
		}
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Content-Length", strconv.Itoa(len(body)))
		_, _ = w.Write(body) // the client has gone
	})}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.ListenAndServe(); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
