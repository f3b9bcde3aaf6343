-- A site's writes take turns, so its numbers commit in order and have no gaps.
CREATE TABLE _pilcrow_changes (
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  number {{integer}} NOT NULL,
  tags {{json}} NOT NULL,
  collection_id {{text}} NOT NULL,
  action {{text}} NOT NULL,
  collection {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  slug {{text}} NOT NULL,
  PRIMARY KEY (site_id, number)
) {{pick "STRICT, WITHOUT ROWID" ""}};

CREATE TABLE _pilcrow_webhooks (
  {{owned}},
  name {{text}} NOT NULL,
  url {{text}} NOT NULL,
  events {{json}} NOT NULL,
  enabled {{boolean}} NOT NULL,
  sealed_secret {{text}} NOT NULL
) {{strict}};
CREATE INDEX _pilcrow_webhooks_site ON _pilcrow_webhooks (site_id, id);

CREATE TABLE _pilcrow_webhook_deliveries (
  {{owned}},
  webhook_id {{text}} NOT NULL REFERENCES _pilcrow_webhooks (id) ON DELETE CASCADE,
  message_id {{text}} NOT NULL,
  event {{text}} NOT NULL,
  status {{text}} NOT NULL,
  attempts {{integer}} NOT NULL,
  next_attempt_at {{time}},
  response_status {{integer}},
  response {{text}} NOT NULL,
  error {{text}} NOT NULL,
  payload {{text}} NOT NULL
) {{strict}};
CREATE INDEX _pilcrow_webhook_deliveries_webhook ON _pilcrow_webhook_deliveries (webhook_id, id);
CREATE INDEX _pilcrow_webhook_deliveries_site ON _pilcrow_webhook_deliveries (site_id, created_at);
