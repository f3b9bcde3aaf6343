-- holder and held_until are the lease of the process that is working on it.
CREATE TABLE _pilcrow_imports (
  {{owned}},
  filename {{text}} NOT NULL,
  format {{text}} NOT NULL,
  size {{integer}} NOT NULL,
  status {{text}} NOT NULL,
  options {{json}} NOT NULL,
  phase {{text}} NOT NULL,
  done {{integer}} NOT NULL,
  total {{integer}} NOT NULL,
  report {{json}} NOT NULL,
  error {{text}},
  account_id {{text}},
  via {{text}} NOT NULL,
  object {{text}} NOT NULL,
  digest {{text}} NOT NULL,
  fingerprint {{text}} NOT NULL,
  position {{integer}} NOT NULL,
  holder {{text}} NOT NULL,
  held_until {{time}}
) {{strict}};
CREATE INDEX _pilcrow_imports_site ON _pilcrow_imports (site_id, id);

-- What each thing of another system became here. target is no foreign key: it may be any kind of thing, and may be gone.
CREATE TABLE _pilcrow_origins (
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  origin {{text}} NOT NULL,
  target {{text}} NOT NULL,
  PRIMARY KEY (site_id, origin)
) {{pick "STRICT, WITHOUT ROWID" ""}};

-- The latest attempt at a backup, in one row. The backups themselves are listed by their store.
CREATE TABLE _pilcrow_backup_attempt (
  one {{integer}} NOT NULL PRIMARY KEY,
  name {{text}} NOT NULL,
  status {{text}} NOT NULL,
  error {{text}},
  started_at {{time}} NOT NULL,
  held_until {{time}}
) {{strict}};
