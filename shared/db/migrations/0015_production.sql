ALTER TABLE _pilcrow_sites ADD COLUMN request_quota {{integer}};

CREATE TABLE _pilcrow_nodes (
  id {{text}} NOT NULL PRIMARY KEY,
  name {{text}} NOT NULL,
  version {{text}} NOT NULL,
  digests {{json}} NOT NULL,
  seen_at {{time}} NOT NULL
) {{strict}};

CREATE TABLE _pilcrow_certificates (
  name {{text}} NOT NULL PRIMARY KEY,
  sealed {{text}} NOT NULL
) {{strict}};
