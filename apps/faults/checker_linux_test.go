package faults

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
)

// verify holds the server to the writers' ledger.
func (w *writers) verify() {
	w.in.Helper()
	w.finish()
	began := time.Now()
	// Jobs may still be due. Nothing else that is wrong would mend with time.
	problems := w.problems()
	for ; len(problems) > 0 && time.Since(began) < 3*bintest.Patience; problems = w.problems() {
		time.Sleep(2 * time.Second)
	}
	if len(problems) > 0 {
		w.in.Fatalf("%d problems:\n%s", len(problems), strings.Join(problems[:min(len(problems), 20)], "\n"))
	}
	w.in.Logf("acknowledged %v, cut off %d, refused %v; whole after %.0f s", w.acknowledged, w.cutOff, w.codes, time.Since(began).Seconds())
}

func (w *writers) problems() []string {
	states, records := w.in.states(), w.in.records()
	problems := slices.Concat(w.in.schemaProblems(), w.in.jobProblems())
	for _, s := range w.stories {
		if problem := s.judge(states[s.name], records[s.name]); problem != "" {
			problems = append(problems, s.name+" "+problem)
		}
		delete(states, s.name)
		delete(records, s.name)
	}
	strangers := slices.AppendSeq(slices.Collect(maps.Keys(states)), maps.Keys(records))
	slices.Sort(strangers)
	for _, name := range slices.Compact(strangers) {
		problems = append(problems, fmt.Sprintf("%s was never written, yet is %q with the records %v", name, states[name], records[name]))
	}
	return problems
}

// judge takes the audit log's word for how far a story got, and checks that against the ledger and against the thing itself.
func (s *story) judge(state string, records []string) string {
	done, want := len(records), ""
	if done < s.acknowledged {
		return fmt.Sprintf("had %d writes acknowledged, and has the records %v", s.acknowledged, records)
	}
	for i, action := range records {
		if i == len(s.steps) || action != s.steps[i].action || i >= s.sent && s.steps[i].request != "" {
			return fmt.Sprintf("had %d writes sent, and has the records %v", s.sent, records)
		}
		want = s.steps[i].state
	}
	if done < len(s.steps) && s.steps[done].request == "" {
		return "still waits for its job, after " + records[done-1]
	}
	if state != want {
		return fmt.Sprintf("is %q, but its records %v make it %q", state, records, want)
	}
	return ""
}

// states describes each thing that can be seen from outside, by name.
func (in *installation) states() map[string]string {
	states := map[string]string{}
	for _, collection := range in.all("/api/schema/collections") {
		slug := collection.Get("slug").Str
		if slug != "posts" && slug != "rows" {
			states[slug] = fmt.Sprint("fields ", in.ok("GET /api/schema/collections/"+slug+"/fields", "").Get("items.#.slug").Array())
			continue
		}
		for _, entry := range in.all("/api/content/" + slug) {
			states[entry.Get("slug").Str] += entryState(entry.Get("status").Str, entry.Get("data.title").Str, entry.Get("data.body").Str)
		}
	}
	for _, entry := range in.all("/api/public/content/posts") {
		states[entry.Get("slug").Str] += ", delivered"
	}
	for slug := range in.announced.Range {
		states[slug.(string)] += ", announced"
	}
	for _, file := range in.all("/api/media") {
		name := strings.TrimSuffix(file.Get("filename").Str, ".pdf")
		if states[name] = "whole"; in.send("GET /api/media/file/"+file.Get("storageKey").Str, "").body != document(name) {
			states[name] = "damaged"
		}
	}
	for _, message := range in.smtp.Messages() {
		states[strings.TrimSuffix(message.Recipients[0], "@example.com")] = "received"
	}
	return states
}

// records gives the actions that the audit log has for each thing, oldest first.
func (in *installation) records() map[string][]string {
	records, names := map[string][]string{}, map[string]string{}
	for _, record := range slices.Backward(in.all("/api/audit")) {
		target, details := record.Get("targetId").Str, record.Get("details")
		switch record.Get("targetType").Str {
		case "content":
			names[target] = details.Get("slug").Str
		case "collection", "field":
			names[target] = record.Get("collection").Str
		case "media":
			names[target] = strings.TrimSuffix(details.Get("filename").Str, ".pdf")
		case "email":
			names[target] = cmp.Or(names[target], strings.TrimSuffix(details.Get("to").Str, "@example.com"))
		default:
			continue
		}
		records[names[target]] = append(records[names[target]], record.Get("action").Str)
	}
	delete(records, "posts")
	delete(records, "rows")
	return records
}

// schemaProblems compares the registry with the tables and columns that the database has.
func (in *installation) schemaProblems() (problems []string) {
	registered := in.query(`SELECT table_name FROM _pilcrow_collections
		UNION ALL SELECT table_name || '.' || column_name FROM _pilcrow_collections c JOIN _pilcrow_fields f ON f.collection_id = c.id`)
	columns := in.pick(`SELECT t.name AS t, c.name AS c FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'`,
		`SELECT table_name AS t, column_name AS c FROM information_schema.columns WHERE table_schema = 'public'`)
	present := in.query(`WITH ours AS (SELECT * FROM (` + columns + `) every WHERE substr(t, 1, 3) = 'ec_')
		SELECT t FROM ours UNION SELECT t || '.' || c FROM ours WHERE substr(c, 1, 2) = 'f_'`)
	for _, name := range slices.Concat(registered, present) {
		if !slices.Contains(present, name) {
			problems = append(problems, name+" is in the registry alone")
		} else if !slices.Contains(registered, name) {
			problems = append(problems, name+" is not in the registry")
		}
	}
	if in.database == "" {
		problems = append(problems, in.query("SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check <> 'ok'")...)
	}
	return problems
}

func (in *installation) jobProblems() []string {
	return in.query("SELECT DISTINCT 'a job of ' || kind || ' is ' || state FROM river_job WHERE state IN ('running', 'retryable', 'discarded', 'cancelled')")
}
