package aitest

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

func brokenAnswers(f fixture) {
	for name, c := range map[string]struct {
		Reply
		want error
	}{
		"a length stop":           {Reply{Text: "Half of", Stop: ai.Truncated}, ai.ErrTruncated},
		"a refusal":               {Reply{Stop: ai.Refused}, ai.ErrRefused},
		"a refusal in mid-stream": {Reply{Text: "Half of", Stop: ai.Refused}, ai.ErrRefused},
		"no words":                {Reply{Text: " \n"}, ai.ErrEmpty},
		"an error in mid-stream":  {Reply: Reply{Text: "Half of", Fail: true, Message: "Overloaded"}},
		"a stream that ends":      {Reply: Reply{Text: "Half of", Cut: true}},
		"a broken connection":     {Reply: Reply{Text: "Half of", Drop: true}},
		"an event cut in two":     {Reply: Reply{Text: "Half of", Raw: `data: {"ty`, Cut: true}},
		"an event of no JSON":     {Reply: Reply{Text: "Half of", Raw: "data: <html>\n\n"}},
	} {
		answer, err := f.ask(c.Reply)
		if err == nil || answer.Text != "" || len(f.Asked()) != 1 || !strings.Contains(err.Error(), c.Message) {
			f.Errorf("%s: got %q and %v, after %d requests", name, answer.Text, err, len(f.Asked()))
		}
		if c.want != nil && (!errors.Is(err, c.want) || answer.Usage != Counted()) {
			f.Errorf("%s: got %v and %+v, want %v and what it cost", name, err, answer.Usage, c.want)
		}
	}
}

func refusals(f fixture) {
	for status, passes := range map[int]bool{307: false, 400: false, 403: false, 404: false, 413: false, 429: true, 500: true, 503: true, 529: true} {
		for _, inAnHour := range []string{"3600", time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)} {
			_, err := f.ask(Reply{Status: status, Message: "the provider's reason", RetryAfter: inAnHour})
			wait, isTemporary := ai.RetryAfter(err)
			if err == nil || !strings.Contains(err.Error(), "the provider's reason") || isTemporary != passes || passes && wait.Round(10*time.Minute) != time.Hour || len(f.Asked()) != 1 {
				f.Errorf("%d: got %v, temporary %t for %s, after %d requests", status, err, isTemporary, wait, len(f.Asked()))
			}
		}
	}
}

func retries(f fixture) {
	began := time.Now()
	answer, err := f.ask(Reply{Status: http.StatusTooManyRequests, RetryAfter: "1"}, Reply{Fail: true, Message: "Overloaded"}, Reply{Text: "At last."})
	if answer.Text != "At last." || time.Since(began) < time.Second {
		f.Errorf("got %q, %v after %s", answer.Text, err, time.Since(began))
	}
	if _, err := f.ask(Reply{Status: 529}); err == nil || len(f.Asked()) != 3 {
		f.Errorf("got %v after %d requests, want a failure after 3", err, len(f.Asked()))
	}
}

func secrecy(f fixture) {
	part := Key[:12]
	for _, reply := range []Reply{
		{Status: http.StatusUnauthorized, Message: "Incorrect API key provided: " + part + "***"},
		{Status: http.StatusBadRequest, Message: strings.Repeat("x", 285) + Key},
		{Text: "Half of", Fail: true, Message: "no " + Key},
	} {
		if _, err := f.ask(reply); err == nil || strings.Contains(err.Error(), part) {
			f.Errorf("got %v", err)
		}
	}
}

func opening(f fixture) {
	start := f.api.Scheme + "://" + Key
	for url, cause := range map[string]string{
		start:                           "model",
		f.api.Scheme + "://?model=m":    "key",
		f.URL + "&colour=red":           "colour",
		start + ":%zz?model=m":          "malformed",
		start + "?model=m&base_url=api": "base_url",
		start + "?model=m&base_url=http://provider.invalid": "https",
	} {
		if _, err := ai.Open([]ai.Driver{f.driver}, url); err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), Key) {
			f.Errorf("%s: got %v, want an error about %q", url, err, cause)
		}
	}
	if len(f.Asked()) > 0 {
		f.Error("opening made a request")
	}
}
