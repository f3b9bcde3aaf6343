package collaborationapi

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"
	"unicode/utf8"

	"github.com/coder/websocket"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	protocol = "pilcrow.v1"
	// A client that takes nothing, or answers no ping, for this long is gone.
	patience  = time.Minute
	pingEvery = 20 * time.Second
	// refusalCodes is where close codes begin that end in an HTTP status.
	refusalCodes = 4000
)

var errGone = errors.New("the client has gone")

func serve(w http.ResponseWriter, r *http.Request, seat *collaboration.Seat) {
	// The route has checked the origin, against the public URL too.
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{Subprotocols: []string{protocol}, InsecureSkipVerify: true})
	if err != nil {
		return // Accept has answered
	}
	defer func() { _ = conn.CloseNow() }()
	conn.SetReadLimit(collaboration.MaxMessageBytes)
	go keepPinging(r.Context(), conn)

	err = seat.Serve(line{conn})
	if errors.Is(err, errGone) || errors.Is(err, context.Canceled) {
		return
	}
	failure := rest.CallOf(r.Context()).Fail(err)
	_ = conn.Close(websocket.StatusCode(refusalCodes+failure.GetStatus()), failure.Problem.Code) // the client may have gone
}

func keepPinging(ctx context.Context, conn *websocket.Conn) {
	for pings := time.Tick(pingEvery); ; {
		select {
		case <-ctx.Done():
			return
		case <-pings:
		}
		limited, cancel := context.WithTimeout(ctx, patience)
		err := conn.Ping(limited)
		if cancel(); err != nil {
			_ = conn.CloseNow()
			return
		}
	}
}

// line implements collaboration.Line.
type line struct{ conn *websocket.Conn }

func (l line) Receive(ctx context.Context) (request collaboration.Request, err error) {
	_, text, err := l.conn.Read(ctx)
	if err != nil {
		return request, errGone
	}
	// A browser drops a socket that relays anything but UTF-8.
	if !utf8.Valid(text) || json.Unmarshal(text, &request) != nil {
		return request, contracts.InvalidJSON.Errorf("A message is a JSON object, with its data in base64.")
	}
	return request, nil
}

func (l line) Send(ctx context.Context, message collaboration.Message) error {
	text, err := contracts.EncodeJSON(message)
	if err != nil {
		return err
	}
	// Ending a write cuts the line, so one that is under way gets a moment, and the client is still told why.
	limited, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, cancel) })()
	if l.conn.Write(limited, websocket.MessageText, text) != nil {
		return errGone
	}
	return nil
}
