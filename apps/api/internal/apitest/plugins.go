package apitest

import (
	"archive/tar"
	"bytes"
	"compress/gzip"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// notepad is in every test's binary. Its one route answers its one setting.
func notepad() plugin.Plugin {
	read := plugin.Get("note/text", func(ctx *plugin.Context, _ plugin.Request, _ struct{}) (plugin.Data, error) {
		return ctx.Settings.All()
	})
	read.Methods = nil
	return plugin.Plugin{
		Manifest: plugin.Manifest{ID: "notepad", Version: "1.0.0", Settings: []plugin.Setting{{Key: "note", Type: plugin.StringSetting, Label: "Note"}}},
		Routes:   []plugin.Route{read},
	}
}

// Enable has the site run some plugins.
func (c Client) Enable(ids ...string) {
	c.t.Helper()
	for _, id := range ids {
		c.OK("POST /api/admin/plugins/" + id + "/enable")
	}
}

// Bundle packs a JavaScript plugin as EmDash does.
func Bundle(manifest, backend string) string {
	var packed bytes.Buffer
	zipped := gzip.NewWriter(&packed)
	archive := tar.NewWriter(zipped)
	for _, file := range [][2]string{{"manifest.json", manifest}, {"backend.js", backend}} {
		_ = archive.WriteHeader(&tar.Header{Name: file[0], Mode: 0o644, Size: int64(len(file[1]))}) // a buffer takes everything
		_, _ = archive.Write([]byte(file[1]))
	}
	_, _ = archive.Close(), zipped.Close()
	return packed.String()
}

// Review uploads a bundle. The package's TestMain must call jsbox.ServeIfChild.
func (c Client) Review(bundle string) Reply {
	c.t.Helper()
	return c.Multipart().Do("POST /api/plugin-bundles", Form("plugin.tgz", bundle))
}

// Install has a bundle reviewed and installed, and returns its path.
func (c Client) Install(bundle string) string {
	c.t.Helper()
	path := "/api/plugin-bundles/" + c.Review(bundle).OK().Text("item.id")
	c.OK("POST " + path + "/install")
	return path
}
