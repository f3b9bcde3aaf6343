package contracts

// Node is a process that serves a PostgreSQL installation.
type Node struct {
	ID      string
	Name    string
	Version string
	// Digests stands for each setting that all nodes must share, by its variable.
	Digests map[string]string
}

// DatabaseFacts is what a database says of itself.
type DatabaseFacts struct {
	Product string
	// Applied is the number of its last migration, and Known that of this binary's.
	Applied, Known int

	// The rest is PostgreSQL's.
	Now            Time
	MaxConnections int
	// Unsafe names the settings that are off though durability needs them.
	Unsafe []string
}
