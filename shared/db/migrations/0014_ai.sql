ALTER TABLE _pilcrow_sites ADD COLUMN ai_daily_quota {{integer}};
ALTER TABLE _pilcrow_plugin_bundles ADD COLUMN ai_review {{json}};

CREATE TABLE _pilcrow_ai_usage (
  site_id {{text}} NOT NULL PRIMARY KEY REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  day {{text}} NOT NULL,
  requests {{integer}} NOT NULL
) {{strict}};
