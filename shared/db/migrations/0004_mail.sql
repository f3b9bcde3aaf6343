ALTER TABLE _pilcrow_sites ADD COLUMN email_from {{text}};
ALTER TABLE _pilcrow_sites ADD COLUMN email_daily_quota {{integer}};

CREATE TABLE _pilcrow_mail (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  for_account {{boolean}} NOT NULL,
  template {{text}} NOT NULL,
  recipient {{text}} NOT NULL,
  subject {{text}} NOT NULL,
  status {{text}} NOT NULL,
  driver {{text}} NOT NULL,
  attempts {{integer}} NOT NULL,
  last_error {{text}},
  created_at {{time}} NOT NULL,
  updated_at {{time}} NOT NULL,
  message {{text}} NOT NULL
) {{strict}};
CREATE INDEX _pilcrow_mail_site ON _pilcrow_mail (site_id, created_at);
