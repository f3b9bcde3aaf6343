package e2e

import (
	"flag"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"
)

const (
	openAPIBaseline = "../../compat/openapi.json"
	// openAPILevels has the rules of oasdiff that docs/compatibility.md weighs otherwise.
	openAPILevels = "../../compat/openapi-levels.txt"
)

var renewBaseline = flag.Bool("renew", false, "make today's OpenAPI document the baseline")

// breakingChanges returns what oasdiff says of them, or nothing.
func breakingChanges(t *testing.T, document string) string {
	t.Helper()
	oasdiff, err := exec.LookPath("../../bin/oasdiff")
	if err != nil {
		t.Skip("comparing OpenAPI documents needs oasdiff: run go tool task oasdiff")
	}
	path := filepath.Join(t.TempDir(), "openapi.json")
	writeFile(t, path, []byte(document))
	output, err := exec.CommandContext(t.Context(), oasdiff, "breaking", openAPIBaseline, path,
		"--fail-on=WARN", "--severity-levels="+openAPILevels, "--allow-external-refs=false", "--format=singleline").CombinedOutput()
	if err != nil {
		return err.Error() + "\n" + string(output)
	}
	return ""
}

// inLines gives each operation and schema a line, so that a diff of the baseline names what changed.
func inLines(value gjson.Result, depth int) string {
	if depth == 3 || !value.IsObject() {
		return value.Raw
	}
	var lines []string
	for key, member := range value.ForEach {
		lines = append(lines, strings.Repeat(" ", depth+1)+key.Raw+": "+inLines(member, depth+1))
	}
	return "{\n" + strings.Join(lines, ",\n") + "\n" + strings.Repeat(" ", depth) + "}"
}

// It is not parallel, since it may write the baseline that the next test reads.
func TestCompatTheOpenAPIDocumentKeepsItsBaseline(t *testing.T) {
	document := install(t).run("openapi")
	if *renewBaseline {
		writeFile(t, openAPIBaseline, []byte(inLines(gjson.Parse(document), 0)+"\n"))
	}
	if changes := breakingChanges(t, document); changes != "" {
		t.Errorf("the API breaks programs that were written against it (see docs/compatibility.md): %s", changes)
	}
}

func TestCompatOnlyABreakOfTheOpenAPIDocumentIsReported(t *testing.T) {
	t.Parallel()
	// Each edit sets a value, or with none deletes it.
	edited := func(edits ...[2]string) string {
		document := string(readFile(t, openAPIBaseline))
		for _, edit := range edits {
			changed, err := sjson.Delete(document, edit[0])
			if edit[1] != "" {
				changed, err = sjson.SetRaw(document, edit[0], edit[1])
			}
			if err != nil || changed == document {
				t.Fatalf("%s is not changed: %v", edit[0], err)
			}
			document = changed
		}
		return document
	}
	const schemas = "components.schemas."
	if changes := breakingChanges(t, edited(
		[2]string{"paths./api/new", `{"get":{"responses":{"200":{"description":"OK"}}}}`},
		[2]string{schemas + "SEO.properties.added", `{"type":"string"}`},
		[2]string{schemas + "SEOPatch.properties.added", `{"type":"string"}`},
		[2]string{schemas + "Credit.properties.source.enum.-1", `"added"`},
	)); changes != "" {
		t.Errorf("additions were taken for breaks: %s", changes)
	}
	breaks := map[string][2]string{
		"api-path-removed-without-deprecation": {"paths./api/calendar"},
		"request-parameter-removed":            {"paths./api/audit.get.parameters.0"},
		"request-property-removed":             {schemas + "SEOPatch.properties.title"},
		"request-property-became-required":     {schemas + "RolePatch.required", `["name"]`},
		"request-property-enum-value-removed":  {schemas + "Choice.properties.action.enum.0"},
		"response-required-property-removed":   {schemas + "SEO.properties.title"},
		"response-optional-property-removed":   {schemas + "RoleRights.properties.hiddenFields"},
		"response-property-type-changed":       {schemas + "RoleItem.properties.baseRole.type", `"string"`},
	}
	changes := breakingChanges(t, edited(slices.Collect(maps.Values(breaks))...))
	for rule := range breaks {
		if !strings.Contains(changes, "["+rule+"]") {
			t.Errorf("%s was not reported in: %.2000s", rule, changes)
		}
	}
}
