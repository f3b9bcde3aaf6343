package contracts

// Point is a place on Earth, in degrees.
type Point struct {
	Lat float64 `json:"lat"`
	Lng float64 `json:"lng"`
}

// Area is a box, and optionally a circle inside it. With West above East the box crosses the date line.
type Area struct {
	FieldID                  string
	South, North, West, East float64
	Centre                   Point
	// Radius is in metres, and zero for the whole box.
	Radius float64
}

// EarthRadius is the mean one, in metres.
const EarthRadius = 6_371_008.8

// SearchWord matches a token that begins with Prefix, or that is Stem.
type SearchWord struct{ Prefix, Stem string }

// SearchQuery is what a document must hold: for each clause, one of its alternatives, whose words must all match.
type SearchQuery struct {
	Clauses [][][]SearchWord
	// Drafts looks in the working versions of entries, instead of the live ones.
	Drafts    bool
	TitleOnly bool
}

// SearchDocument is the tokens of one version of an entry.
type SearchDocument struct {
	Title, Body []string
	Locale      string
}

// SearchHit is an entry that matches. A higher score is better.
type SearchHit struct {
	CollectionID, EntryID string
	Score                 float64
}
