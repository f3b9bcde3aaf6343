package rest

// Envelope wraps every successful reply.
type Envelope[T any] struct {
	Success bool `json:"success"`
	Data    T    `json:"data"`
}

// One is a single thing.
type One[T any] struct {
	Item T `json:"item"`
}

// All is a list that has no pages.
type All[T any] struct {
	Items []T `json:"items"`
}

// Item wraps a service's answer as One.
func Item[T any](item T, err error) (One[T], error) { return One[T]{item}, err }

// Items wraps a service's answer as All.
func Items[T any](items []T, err error) (All[T], error) {
	if items == nil {
		items = []T{}
	}
	return All[T]{items}, err
}

// Done is the reply to a change that has nothing to show.
type Done struct {
	Success bool `json:"success"`
}

// Finished wraps a service's answer as Done.
func Finished(err error) (Done, error) { return Done{true}, err }

// Deleted is the reply to a deletion.
type Deleted struct {
	Deleted bool `json:"deleted"`
}

// Gone wraps a service's answer as Deleted.
func Gone(err error) (Deleted, error) { return Deleted{true}, err }

// None is the input of a route that takes none.
type None struct{}

// Body is the input of a route that takes a body and nothing else.
type Body[T any] struct {
	Body T
}

// OrZero reads a body that may be left out.
func OrZero[T any](body *T) (value T) {
	if body != nil {
		value = *body
	}
	return value
}
