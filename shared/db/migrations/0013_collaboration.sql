CREATE TABLE _pilcrow_rooms (
  site_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  known {{json}} NOT NULL,
  head {{integer}} NOT NULL,
  must_see {{integer}} NOT NULL,
  compacted {{integer}} NOT NULL,
  bytes {{integer}} NOT NULL,
  draft_id {{text}} NOT NULL,
  used_at {{time}} NOT NULL,
  PRIMARY KEY (site_id, entry_id),
  UNIQUE (site_id, id),
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};

CREATE TABLE _pilcrow_room_updates (
  site_id {{text}} NOT NULL,
  room_id {{text}} NOT NULL,
  number {{integer}} NOT NULL,
  data {{pick "BLOB" "BYTEA"}} NOT NULL,
  PRIMARY KEY (site_id, room_id, number),
  FOREIGN KEY (site_id, room_id) REFERENCES _pilcrow_rooms (site_id, id) ON DELETE CASCADE
) {{strict}};
