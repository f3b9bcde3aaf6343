package main

import (
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	const (
		pass     = `{"Action":"pass","Package":"a","Test":"TestA"}`
		noTests  = `{"Action":"skip","Package":"b"}`
		needData = `{"Action":"output","Package":"a","Test":"TestB","Output":"set DATA"}{"Action":"skip","Package":"a","Test":"TestB"}`
		other    = `{"Action":"skip","Package":"c","Test":"TestB"}`
	)
	for _, c := range []struct{ name, events, except, want string }{
		{"a package without tests", pass + noTests, "", ""},
		{"a skip", pass + needData, "", "a TestB"},
		{"an excused skip", pass + needData, "DATA", ""},
		{"another skip beside an excused one", pass + needData + other, "DATA", "c TestB"},
		{"no tests at all", noTests, "", "no test passed"},
		{"cut-off results", pass + `{"Action":`, "", "read the test results"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := check(strings.NewReader(c.events), c.except)
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}
