package fairshare

import "context"

type partyKey struct{}

// For says on whose behalf the work in a context is done, for pools further down.
func For(ctx context.Context, party string) context.Context {
	return context.WithValue(ctx, partyKey{}, party)
}

// PartyOf returns that, or "".
func PartyOf(ctx context.Context) string {
	party, _ := ctx.Value(partyKey{}).(string)
	return party
}
