package contracts

// Capability says whether an optional feature is on. Anybody may read it, so it holds no secret.
type Capability struct {
	Enabled bool           `json:"enabled"`
	Config  map[string]any `json:"config"`
}

// Capabilities is the features of this server, by name. One that is absent is off.
type Capabilities map[string]Capability
