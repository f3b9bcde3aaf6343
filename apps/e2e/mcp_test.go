package e2e

import (
	"os"
	"testing"
)

func TestTheOfficialMCPClient(t *testing.T) {
	node := nodeOrSkip(t)
	onBoth(t, func(t *testing.T, in *installation) {
		token := in.ownerToken()
		server := in.start()
		runChecks(t, node, "mcp.client.mjs", "CMS_URL="+server.url, "CMS_TOKEN="+token)
		server.stop()
	})
}

func TestAnMCPClientSignsInThroughABrowser(t *testing.T) {
	node, chromium := nodeOrSkip(t), chromiumOrSkip(t)
	if _, err := os.Stat(adminIndex); err != nil {
		t.Skip("the admin is not built: run go tool task test")
	}
	t.Parallel()
	in := install(t)
	in.withOwner()
	runChecks(t, node, "mcp.browser.mjs", "CMS_URL="+in.start().url, "CHROMIUM="+chromium)
}
