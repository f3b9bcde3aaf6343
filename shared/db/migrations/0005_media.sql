CREATE TABLE _pilcrow_media_folders (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  name {{text}} NOT NULL,
  UNIQUE (site_id, name)
) {{strict}};

CREATE TABLE _pilcrow_media (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  storage_key {{text}} NOT NULL UNIQUE,
  status {{text}} NOT NULL,
  filename {{text}} NOT NULL,
  other_filenames {{text}} NOT NULL,
  object {{text}} NOT NULL,
  mime_type {{text}} NOT NULL,
  size {{integer}} NOT NULL,
  width {{integer}},
  height {{integer}},
  content_hash {{text}},
  digest {{text}} NOT NULL,
  blurhash {{text}},
  dominant_color {{text}},
  focalx {{number}},
  focaly {{number}},
  alt {{text}},
  caption {{text}},
  folder_id {{text}} REFERENCES _pilcrow_media_folders (id) ON DELETE SET NULL,
  author_id {{text}},
  created_at {{time}} NOT NULL,
  updated_at {{time}} NOT NULL,
  search_key {{text}} NOT NULL
) {{strict}};
CREATE INDEX _pilcrow_media_site ON _pilcrow_media (site_id, id);
CREATE INDEX _pilcrow_media_digest ON _pilcrow_media (site_id, digest);
CREATE INDEX _pilcrow_media_folder ON _pilcrow_media (folder_id, id);

-- Kept in step with entries in their own transactions. media_id is no foreign key:
-- an entry may go on naming a file that has been deleted.
CREATE TABLE _pilcrow_media_uses (
  site_id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  media_id {{text}} NOT NULL,
  field_id {{text}} NOT NULL REFERENCES _pilcrow_fields (id) ON DELETE CASCADE,
  path {{text}} NOT NULL,
  kind {{text}} NOT NULL,
  in_draft {{boolean}} NOT NULL,
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX _pilcrow_media_uses_entry ON _pilcrow_media_uses (site_id, collection_id, entry_id);
CREATE INDEX _pilcrow_media_uses_media ON _pilcrow_media_uses (site_id, media_id, entry_id);
