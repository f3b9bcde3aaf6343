// Noskips reads the output of go test -json, and fails if a test was skipped or none passed.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
)

func main() {
	except := flag.String("except", "", "allow a skip whose message contains this `text`")
	flag.Parse()
	if err := check(os.Stdin, *except); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func check(events io.Reader, except string) error {
	var faults []error
	passed := false
	output := map[string]string{}
	for decoder := json.NewDecoder(events); ; {
		var event struct{ Action, Package, Test, Output string }
		if err := decoder.Decode(&event); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("read the test results: %w", err)
		}
		if event.Test == "" {
			continue // A package without tests counts as skipped, too.
		}
		name := event.Package + " " + event.Test
		switch event.Action {
		case "output":
			output[name] += event.Output
		case "pass":
			passed = true
		case "skip":
			if except == "" || !strings.Contains(output[name], except) {
				faults = append(faults, fmt.Errorf("a skip is a failure here: %s", name))
			}
		}
	}
	if !passed {
		faults = append(faults, errors.New("no test passed"))
	}
	return errors.Join(faults...)
}
