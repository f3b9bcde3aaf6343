package pluginbundle_test

import (
	"archive/tar"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

func TestABundleAsPeopleMakeItReadsLikeACleanOne(t *testing.T) {
	packed := gzipped(plain(nil).tar())
	clean := read(t, packed)
	if expect(t, clean, "scanned"); clean.SHA256 != fmt.Sprintf("%x", sha256.Sum256(packed)) || clean.Size != int64(len(packed)) {
		t.Errorf("got %+v", clean)
	}
	under := func(prefix string) files {
		return files{prefix + "manifest.json": plainManifest, prefix + "backend.js": plainBackend, "._demo": "", prefix + "._backend.js": "\x00\x05eval(", ".DS_Store": ""}
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plainManifest)
	for name, packed := range map[string][]byte{
		"uncompressed":  plain(nil).tar(),
		"padded":        append(gzipped(plain(nil).tar()), make([]byte, 512)...),
		"dot":           under("./").tar(tar.Header{Name: "./", Typeflag: tar.TypeDir}),
		"folder":        under("demo-1.0.0/").tar(tar.Header{Name: "demo-1.0.0/", Typeflag: tar.TypeDir}),
		"backslashes":   under(`demo\dist\`).tar(),
		"git archive":   plain(nil).tar(tar.Header{Typeflag: tar.TypeXGlobalHeader, PAXRecords: map[string]string{"comment": "abc"}}),
		"BOM and CRLF":  plain(files{"manifest.json": "\ufeff" + strings.ReplaceAll(plainManifest, " ", "\r\n"), "backend.js": "\ufeff" + plainBackend}).tar(),
		"UTF-16":        plain(files{"manifest.json": utf16}).tar(),
		"README, icons": plain(files{"README.md": "eval(1)", "icon.png": "\x89PNG", "screenshots/a.png": "\x89PNG"}).tar(),
	} {
		review := read(t, packed)
		review.SHA256, review.Size = clean.SHA256, clean.Size
		if diff := cmp.Diff(clean, review); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func many(count int) files {
	all := plain(nil)
	for len(all) < count {
		all[fmt.Sprint(len(all))] = ""
	}
	return all
}

func TestWhatIsNoBundleSaysWhy(t *testing.T) {
	whole := gzipped(plain(files{"z": strings.Repeat("some words ", 1e4)}).tar())
	folders := make([]tar.Header, 2000)
	for i := range folders {
		folders[i] = tar.Header{Name: "a/", Typeflag: tar.TypeDir}
	}
	for _, c := range []struct {
		packed []byte
		cause  string
	}{
		{nil, "empty"},
		{[]byte("PK\x03\x04"), "zip"},
		{[]byte(plainBackend), "no tar"},
		{gzipped([]byte(plainBackend)), "no tar"},
		{whole[:len(whole)-4], "cut short"},
		{make([]byte, pluginbundle.MaxPackedBytes+1), "10 MB"},
		{gzipped(plain(files{"z": string(make([]byte, 50<<20))}).tar()), "50 MB"},
		{gzipped(append(plain(nil).tar(), make([]byte, 60<<20)...)), "50 MB"},
		{many(201).tar(), "200 files"},
		{plain(nil).tar(folders...), "2000 files and folders"},
		{files{"backend.js": plainBackend}.tar(), "neither"},
		{files{"package.json": `{"name": "left-pad"}`}.tar(), "./sandbox"},
		{files{"package.json": `{`}.tar(), "package.json: "},
		{plain(files{"manifest.json": "{\n\"id\" 1}"}).tar(), "line 2"},
		{plain(files{"manifest.json": strings.Repeat("[", 1e5)}).tar(), "manifest.json: "},
		{plain(files{"manifest.json": plainManifest + strings.Repeat(" ", 1<<20)}).tar(), "1 MB"},
		{plain(files{"manifest.json": manifestWith("\"name\": \"\xd2\xe8\"")}).tar(), "name is not valid UTF-8"},
		{plain(files{"manifest.json": `{"id": "Demo", "version": "1.0.0"}`}).tar(), `the id "Demo"`},
		{plain(files{"manifest.json": `{"id": "demo", "version": 1}`}).tar(), `the version "1"`},
	} {
		if _, err := pluginbundle.Read(t.Context(), bytes.NewReader(c.packed), newPool(t)); !errors.Is(err, pluginbundle.ErrUnreadable) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want %s", err, c.cause)
		}
	}
	expect(t, read(t, many(200).tar()), "scanned")
}

func TestTooMuchCodeIsRejected(t *testing.T) {
	spaces := strings.Repeat(" ", 4<<20)
	expect(t, read(t, gzipped(plain(files{"backend.js": plainBackend + spaces + spaces}).tar())), "rejected, load backend.js:1")
	expect(t, read(t, gzipped(plain(files{"backend.js": `import "./a.js"; import "./b.js";` + plainBackend + spaces, "a.js": spaces, "b.js": spaces}).tar())), "rejected, load backend.js:1")
}

func TestPathsAndLinksAreRejected(t *testing.T) {
	for want, header := range map[string]tar.Header{
		"path ../a:1":       {Name: "../a"},
		"path a/../../b/:1": {Name: "a/../../b/", Typeflag: tar.TypeDir},
		"path /a:1":         {Name: "/a"},
		`path ..\a:1`:       {Name: `..\a`},
		"path C:a:1":        {Name: "C:a"},
		"path README:1":     {Name: "./README"},
		"link soft:1":       {Name: "soft", Typeflag: tar.TypeSymlink, Linkname: "backend.js"},
		"link hard:1":       {Name: "hard", Typeflag: tar.TypeLink, Linkname: "backend.js"},
		"link pi pe:1":      {Name: "pi\x1bpe", Typeflag: tar.TypeFifo},
	} {
		expect(t, read(t, plain(files{"README": "first"}).tar(header)), "rejected, "+want)
	}
}

func TestAFolder(t *testing.T) {
	dir, pool := t.TempDir(), newPool(t)
	// state writes some files, and returns the stamp and the review.
	state := func(changed files) (string, pluginbundle.Review) {
		for name, content := range changed {
			name = filepath.Join(dir, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(content), 0o644)); err != nil {
				t.Fatal(err)
			}
		}
		stamp, badStamp := pluginbundle.Stamp(dir)
		review, err := pluginbundle.ReadDir(t.Context(), dir, pool)
		if err := errors.Join(badStamp, err); err != nil {
			t.Fatal(err)
		}
		return stamp, review
	}
	stamp, review := state(plain(files{"build.mjs": `import "node:child_process"`}))
	expect(t, review, "scanned")
	if same, again := state(files{"node_modules/a/index.js": "", ".git/HEAD": ""}); same != stamp || again.SHA256 != review.SHA256 {
		t.Error("what is skipped changed the folder")
	}
	other, changed := state(files{"backend.js": "eval(1)"})
	if expect(t, changed, "rejected, eval backend.js:1"); other == stamp || changed.SHA256 == review.SHA256 {
		t.Error("an edit changed nothing")
	}
	if err := os.Symlink("backend.js", filepath.Join(dir, "link.js")); err != nil {
		t.Skip(err)
	}
	_, linked := state(plain(nil))
	expect(t, linked, "rejected, link link.js:1")
	if _, err := pluginbundle.ReadDir(t.Context(), filepath.Join(dir, "none"), pool); !errors.Is(err, pluginbundle.ErrUnreadable) {
		t.Errorf("got %v", err)
	}
}

// FuzzRead takes an archive, and also a manifest and a script to make one of, since few changed archives are valid.
func FuzzRead(f *testing.F) {
	f.Add(gzipped(plain(nil).tar()), plainManifest, plainBackend)
	f.Add(plain(nil).tar(tar.Header{Name: "../a"}), manifestWith(`"declaredAccess": {"network": {"request": {}}}`, `"settingsSchema": {"a": {"type": "url"}}`), "import('./' + `${/[/]/}`); eval('\\x41')")
	f.Add(files{"package.json": npmPackage, "index.js": `export default { id: "a" }`}.tar(), manifestWith(`"storage": {"a": {"indexes": [["b"]]}}`), "new Worker(self['eval']) // \\u{")
	pool := newPool(f)
	f.Fuzz(func(t *testing.T, packed []byte, manifest, script string) {
		for _, packed := range [][]byte{packed, files{"manifest.json": manifest, "backend.js": script}.tar()} {
			review, err := pluginbundle.Read(t.Context(), bytes.NewReader(packed), pool)
			if errors.Is(err, pluginbundle.ErrUnreadable) {
				continue
			}
			if err != nil || review.Plugin.Manifest.ID == "" || review.Tier != pluginbundle.Rejected && pluginhost.Check(review.Plugin) != nil {
				t.Fatalf("%+v, %v", review, err)
			}
			for _, found := range review.Findings {
				if text := found.File + found.Message; found.File == "" || found.Line < 1 || !utf8.ValidString(text) || strings.Contains(text, "\x00") {
					t.Fatalf("%+v", found)
				}
			}
		}
	})
}
