-- JavaScript plugins, for the whole instance. A rejected one keeps its findings and no code.
CREATE TABLE _pilcrow_plugin_bundles (
  id {{text}} NOT NULL PRIMARY KEY,
  plugin_id {{text}} NOT NULL,
  version {{text}} NOT NULL,
  sha256 {{text}} NOT NULL,
  size {{integer}} NOT NULL,
  tier {{text}} NOT NULL,
  status {{text}} NOT NULL,
  reason {{text}},
  findings {{json}} NOT NULL,
  definition {{json}} NOT NULL,
  created_at {{time}} NOT NULL,
  updated_at {{time}} NOT NULL
) {{strict}};

CREATE TABLE _pilcrow_plugin_code (
  bundle_id {{text}} NOT NULL PRIMARY KEY REFERENCES _pilcrow_plugin_bundles (id) ON DELETE CASCADE,
  code {{json}} NOT NULL
) {{strict}};

CREATE TABLE _pilcrow_site_plugins (
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  plugin_id {{text}} NOT NULL,
  bundle_id {{text}},
  version {{text}} NOT NULL,
  enabled {{boolean}} NOT NULL,
  revoked {{boolean}} NOT NULL,
  guards {{boolean}} NOT NULL,
  activation {{text}} NOT NULL,
  last_error {{text}},
  failed_at {{time}},
  PRIMARY KEY (site_id, plugin_id)
) {{strict}};

CREATE TABLE _pilcrow_plugin_records (
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  plugin_id {{text}} NOT NULL,
  collection {{text}} NOT NULL,
  record {{text}} NOT NULL,
  value {{text}} NOT NULL,
  PRIMARY KEY (site_id, plugin_id, collection, record)
) {{strict}};

CREATE TABLE _pilcrow_plugin_keys (
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  plugin_id {{text}} NOT NULL,
  collection {{text}} NOT NULL,
  index_name {{text}} NOT NULL,
  sort_key {{text}} NOT NULL,
  record {{text}} NOT NULL,
  PRIMARY KEY (site_id, plugin_id, collection, index_name, sort_key)
) {{strict}};
CREATE INDEX _pilcrow_plugin_keys_record ON _pilcrow_plugin_keys (site_id, plugin_id, collection, record);

-- A lane runs one task at a time. It is a plugin's id, or empty for the hooks that follow a site's changes.
CREATE TABLE _pilcrow_plugin_tasks (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  lane {{text}} NOT NULL,
  hook {{text}} NOT NULL,
  task_key {{text}},
  name {{text}} NOT NULL,
  payload {{text}} NOT NULL,
  causes {{json}} NOT NULL,
  schedule {{text}} NOT NULL,
  attempts {{integer}} NOT NULL,
  run_at {{time}} NOT NULL,
  last_run_at {{time}},
  held_until {{time}}
) {{strict}};
CREATE INDEX _pilcrow_plugin_tasks_due ON _pilcrow_plugin_tasks (site_id, lane, run_at, id);
CREATE INDEX _pilcrow_plugin_tasks_held ON _pilcrow_plugin_tasks (site_id, lane, held_until) WHERE held_until IS NOT NULL;
CREATE INDEX _pilcrow_plugin_tasks_key ON _pilcrow_plugin_tasks (site_id, lane, task_key) WHERE task_key IS NOT NULL;
