ALTER TABLE _pilcrow_memberships ADD COLUMN disabled {{boolean}} NOT NULL DEFAULT FALSE;

CREATE TABLE _pilcrow_credentials (
  account_id {{text}} NOT NULL PRIMARY KEY REFERENCES _pilcrow_accounts (id) ON DELETE CASCADE,
  password_hash {{text}} NOT NULL,
  totp_secret {{text}} NOT NULL,
  totp_enabled {{boolean}} NOT NULL,
  totp_step {{integer}} NOT NULL,
  recovery_codes {{text}} NOT NULL
) {{strict}};

CREATE TABLE _pilcrow_passkeys (
  id {{text}} NOT NULL PRIMARY KEY,
  account_id {{text}} NOT NULL REFERENCES _pilcrow_accounts (id) ON DELETE CASCADE,
  credential_id {{text}} NOT NULL UNIQUE,
  name {{text}} NOT NULL,
  record {{json}} NOT NULL,
  created_at {{time}} NOT NULL,
  last_used_at {{time}}
) {{strict}};
CREATE INDEX _pilcrow_passkeys_account ON _pilcrow_passkeys (account_id);

CREATE TABLE _pilcrow_identities (
  issuer {{text}} NOT NULL,
  subject {{text}} NOT NULL,
  account_id {{text}} NOT NULL REFERENCES _pilcrow_accounts (id) ON DELETE CASCADE,
  PRIMARY KEY (issuer, subject),
  UNIQUE (account_id, issuer)
) {{strict}};

CREATE TABLE _pilcrow_sessions (
  id {{text}} NOT NULL PRIMARY KEY,
  secret_hash {{text}} NOT NULL UNIQUE,
  account_id {{text}} NOT NULL,
  site_id {{text}} NOT NULL,
  kind {{text}} NOT NULL,
  scopes {{text}} NOT NULL,
  address {{text}} NOT NULL,
  user_agent {{text}} NOT NULL,
  created_at {{time}} NOT NULL,
  last_used_at {{time}} NOT NULL,
  expires_at {{time}} NOT NULL,
  FOREIGN KEY (site_id, account_id) REFERENCES _pilcrow_memberships (site_id, account_id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX _pilcrow_sessions_member ON _pilcrow_sessions (account_id, site_id);

-- Short-lived, and swept. site_id is only a wish about where to go, so it is no foreign key.
CREATE TABLE _pilcrow_challenges (
  secret_hash {{text}} NOT NULL PRIMARY KEY,
  purpose {{text}} NOT NULL,
  email {{text}} NOT NULL,
  account_id {{text}} REFERENCES _pilcrow_accounts (id) ON DELETE CASCADE,
  site_id {{text}},
  redirect {{text}} NOT NULL,
  state {{text}} NOT NULL,
  mail_id {{text}},
  attempts {{integer}} NOT NULL,
  expires_at {{time}} NOT NULL
) {{strict}};
CREATE INDEX _pilcrow_challenges_account ON _pilcrow_challenges (account_id);
CREATE INDEX _pilcrow_challenges_mail ON _pilcrow_challenges (mail_id);

CREATE TABLE _pilcrow_device_requests (
  secret_hash {{text}} NOT NULL PRIMARY KEY,
  user_code {{text}} NOT NULL UNIQUE,
  scopes {{text}} NOT NULL,
  address {{text}} NOT NULL,
  user_agent {{text}} NOT NULL,
  account_id {{text}},
  site_id {{text}},
  denied {{boolean}} NOT NULL,
  polled_at {{time}},
  expires_at {{time}} NOT NULL
) {{strict}};

CREATE TABLE _pilcrow_invitations (
  id {{text}} NOT NULL PRIMARY KEY,
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  email {{text}} NOT NULL,
  role {{integer}} NOT NULL,
  secret_hash {{text}} NOT NULL UNIQUE,
  invited_by {{text}},
  mail_id {{text}} NOT NULL,
  created_at {{time}} NOT NULL,
  expires_at {{time}} NOT NULL,
  UNIQUE (site_id, email)
) {{strict}};

CREATE TABLE _pilcrow_allowed_domains (
  site_id {{text}} NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE,
  domain {{text}} NOT NULL,
  default_role {{integer}} NOT NULL,
  enabled {{boolean}} NOT NULL,
  created_at {{time}} NOT NULL,
  PRIMARY KEY (site_id, domain)
) {{strict}};
