CREATE TABLE _pilcrow_collections (
  id {{text}} NOT NULL,
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  slug {{text}} NOT NULL,
  table_name {{text}} NOT NULL UNIQUE,
  options {{json}} NOT NULL,
  created_at {{time}} NOT NULL,
  updated_at {{time}} NOT NULL,
  PRIMARY KEY (site_id, id),
  UNIQUE (site_id, slug)
) {{strict}};

-- These tables reach their site through their collection's key, so a row cannot
-- name one site and another site's collection.
CREATE TABLE _pilcrow_fields (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  slug {{text}} NOT NULL,
  column_name {{text}} NOT NULL,
  storage {{text}} NOT NULL,
  options {{json}} NOT NULL,
  created_at {{time}} NOT NULL,
  UNIQUE (site_id, collection_id, slug),
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};

-- data is keyed by field id, so it outlasts a field's name, and a new field never
-- inherits the values of a deleted one.
CREATE TABLE _pilcrow_revisions (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  position {{integer}} NOT NULL,
  slug {{text}},
  author_id {{text}},
  created_at {{time}} NOT NULL,
  data {{json}} NOT NULL,
  UNIQUE (site_id, collection_id, entry_id, position),
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};

CREATE TABLE _pilcrow_locks (
  site_id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  account_id {{text}} NOT NULL,
  acquired_at {{time}} NOT NULL,
  expires_at {{time}} NOT NULL,
  PRIMARY KEY (site_id, collection_id, entry_id),
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE,
  FOREIGN KEY (site_id, account_id) REFERENCES _pilcrow_memberships (site_id, account_id) ON DELETE CASCADE
) {{strict}};
