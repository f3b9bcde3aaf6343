ALTER TABLE _pilcrow_sites ADD COLUMN suspended {{boolean}} NOT NULL DEFAULT FALSE;
ALTER TABLE _pilcrow_sites ADD COLUMN entry_quota {{integer}};
ALTER TABLE _pilcrow_sites ADD COLUMN storage_quota_mb {{integer}};

CREATE TABLE _pilcrow_failed_jobs (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  kind {{text}} NOT NULL,
  payload {{text}} NOT NULL,
  reason {{text}} NOT NULL,
  attempts {{integer}} NOT NULL,
  failed_at {{time}} NOT NULL
) {{strict}};
CREATE INDEX _pilcrow_failed_jobs_site ON _pilcrow_failed_jobs (site_id, id);
