ALTER TABLE _pilcrow_revisions ADD COLUMN parts {{json}};

-- An entry has a row here from its submission until it is published. Its id is the entry's.
CREATE TABLE _pilcrow_reviews (
  {{owned}},
  collection_id {{text}} NOT NULL,
  status {{text}} NOT NULL,
  submitted_by {{text}},
  decided_by {{text}},
  assignees {{json}} NOT NULL,
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX _pilcrow_reviews_site ON _pilcrow_reviews (site_id, collection_id, id);

CREATE TABLE _pilcrow_review_notes (
  {{owned}},
  collection_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  field_id {{text}},
  kind {{text}} NOT NULL,
  body {{text}} NOT NULL,
  author_id {{text}},
  resolved {{boolean}} NOT NULL,
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX _pilcrow_review_notes_entry ON _pilcrow_review_notes (site_id, entry_id, id);

CREATE TABLE _pilcrow_releases (
  {{owned}},
  name {{text}} NOT NULL,
  description {{text}} NOT NULL,
  status {{text}} NOT NULL,
  scheduled_at {{time}},
  published_at {{time}}
) {{strict}};
CREATE INDEX _pilcrow_releases_site ON _pilcrow_releases (site_id, id);

CREATE TABLE _pilcrow_release_entries (
  site_id {{text}} NOT NULL,
  release_id {{text}} NOT NULL REFERENCES _pilcrow_releases (id) ON DELETE CASCADE,
  entry_id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  position {{integer}} NOT NULL,
  action {{text}} NOT NULL,
  problem {{text}},
  outcome {{text}} NOT NULL,
  replaced {{json}},
  PRIMARY KEY (site_id, release_id, entry_id),
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX _pilcrow_release_entries_entry ON _pilcrow_release_entries (site_id, entry_id);
CREATE INDEX _pilcrow_release_entries_release ON _pilcrow_release_entries (release_id, position);
