package plugin

// AI is the server's language model, and needs AIGenerate. Each request counts against the site's quota.
type AI interface {
	// Available reports whether the server has a model, and the site some of its quota left.
	Available() (bool, error)
	// Generate returns a whole answer, or an error. It ends with the call, so give its hook or route MaxTimeout.
	Generate(question Question) (Answer, error)
}

// Question is one request to the model.
type Question struct {
	// System says what to do, and Prompt what to do it with.
	System string `json:"system"`
	Prompt string `json:"prompt"`
	// MediaID names an image of the library to show it, and needs MediaRead.
	MediaID string `json:"mediaId"`
	// MaxTokens is the server's limit, unless it is given and lower.
	MaxTokens int `json:"maxTokens"`
}

// Answer is what the model said. Treat it as a stranger's text.
type Answer struct {
	Text         string `json:"text"`
	InputTokens  int    `json:"inputTokens"`
	OutputTokens int    `json:"outputTokens"`
}
