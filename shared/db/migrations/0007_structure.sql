CREATE TABLE _pilcrow_taxonomies (
  {{owned}},
  locale {{text}} NOT NULL,
  translation_group {{text}} NOT NULL,
  name {{text}} NOT NULL,
  label {{text}} NOT NULL,
  label_singular {{text}} NOT NULL,
  hierarchical {{boolean}} NOT NULL,
  collections {{json}} NOT NULL,
  UNIQUE (site_id, name, locale)
) {{strict}};

-- The two that a new site gets. Each id is half new and half its site's, so that it is distinct.
INSERT INTO _pilcrow_taxonomies (id, site_id, created_at, updated_at, locale, translation_group, name, label, label_singular, hierarchical, collections)
SELECT substr(t.column1, 1, 10) || substr(s.id, 15) || t.column2, s.id, '{{now}}', '{{now}}', 'en',
  substr(t.column1, 1, 10) || substr(s.id, 15) || t.column2, t.column3, t.column4, t.column5, t.column6, '["posts"]'
FROM _pilcrow_sites s, (VALUES ('{{newID}}', '0001', 'category', 'Categories', 'Category', TRUE), ('{{newID}}', '0002', 'tag', 'Tags', 'Tag', FALSE)) AS t;

-- parent_id is a translation group, so that every locale has the same tree.
CREATE TABLE _pilcrow_terms (
  {{owned}},
  locale {{text}} NOT NULL,
  translation_group {{text}} NOT NULL,
  taxonomy {{text}} NOT NULL,
  slug {{text}} NOT NULL,
  label {{text}} NOT NULL,
  description {{text}} NOT NULL,
  parent_id {{text}},
  sort_order {{integer}} NOT NULL,
  UNIQUE (site_id, taxonomy, slug, locale)
) {{strict}};
CREATE INDEX _pilcrow_terms_group ON _pilcrow_terms (site_id, translation_group);
CREATE INDEX _pilcrow_terms_parent ON _pilcrow_terms (site_id, parent_id);

CREATE TABLE _pilcrow_bylines (
  {{owned}},
  locale {{text}} NOT NULL,
  translation_group {{text}} NOT NULL,
  slug {{text}} NOT NULL,
  display_name {{text}} NOT NULL,
  bio {{text}},
  avatar_media_id {{text}} REFERENCES _pilcrow_media (id) ON DELETE SET NULL,
  website_url {{text}},
  account_id {{text}},
  is_guest {{boolean}} NOT NULL,
  UNIQUE (site_id, slug, locale)
) {{strict}};
CREATE INDEX _pilcrow_bylines_group ON _pilcrow_bylines (site_id, translation_group);
CREATE INDEX _pilcrow_bylines_account ON _pilcrow_bylines (site_id, account_id);

-- target is the translation group of a term, or of a byline. live follows the entry, for counting.
{{range $table := fields "_pilcrow_entry_terms _pilcrow_entry_bylines"}}
CREATE TABLE {{$table}} (
  site_id {{text}} NOT NULL,
  collection_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  target {{text}} NOT NULL,
  label {{text}} NOT NULL,
  sort_order {{integer}} NOT NULL,
  live {{boolean}} NOT NULL,
  PRIMARY KEY (site_id, collection_id, entry_id, target),
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX {{$table}}_target ON {{$table}} (site_id, target, collection_id, entry_id, live);
{{end}}

CREATE TABLE _pilcrow_menus (
  {{owned}},
  locale {{text}} NOT NULL,
  translation_group {{text}} NOT NULL,
  name {{text}} NOT NULL,
  label {{text}} NOT NULL,
  items {{json}} NOT NULL,
  UNIQUE (site_id, name, locale)
) {{strict}};

CREATE TABLE _pilcrow_redirects (
  {{owned}},
  source {{text}} NOT NULL,
  destination {{text}} NOT NULL,
  type {{integer}} NOT NULL,
  is_pattern {{boolean}} NOT NULL,
  enabled {{boolean}} NOT NULL,
  auto {{boolean}} NOT NULL,
  group_name {{text}},
  hits {{integer}} NOT NULL,
  last_hit_at {{time}},
  UNIQUE (site_id, source)
) {{strict}};
CREATE INDEX _pilcrow_redirects_patterns ON _pilcrow_redirects (site_id, id) WHERE is_pattern;
CREATE INDEX _pilcrow_redirects_auto ON _pilcrow_redirects (site_id, destination) WHERE auto;

CREATE TABLE _pilcrow_misses (
  {{owned}},
  path {{text}} NOT NULL,
  hits {{integer}} NOT NULL,
  referrer {{text}},
  user_agent {{text}},
  UNIQUE (site_id, path)
) {{strict}};

CREATE TABLE _pilcrow_sections (
  {{owned}},
  slug {{text}} NOT NULL,
  title {{text}} NOT NULL,
  description {{text}},
  keywords {{json}} NOT NULL,
  preview_media_id {{text}} REFERENCES _pilcrow_media (id) ON DELETE SET NULL,
  source {{text}} NOT NULL,
  content {{json}} NOT NULL,
  UNIQUE (site_id, slug)
) {{strict}};

CREATE TABLE _pilcrow_widget_areas (
  {{owned}},
  name {{text}} NOT NULL,
  label {{text}} NOT NULL,
  description {{text}},
  widgets {{json}} NOT NULL,
  UNIQUE (site_id, name)
) {{strict}};

CREATE TABLE _pilcrow_comments (
  {{owned}},
  collection_id {{text}} NOT NULL,
  entry_id {{text}} NOT NULL,
  parent_id {{text}} REFERENCES _pilcrow_comments (id) ON DELETE CASCADE,
  status {{text}} NOT NULL,
  author_name {{text}} NOT NULL,
  author_email {{text}} NOT NULL,
  account_id {{text}},
  ip_hash {{text}} NOT NULL,
  body {{text}} NOT NULL,
  search_key {{text}} NOT NULL,
  FOREIGN KEY (site_id, collection_id) REFERENCES _pilcrow_collections (site_id, id) ON DELETE CASCADE
) {{strict}};
CREATE INDEX _pilcrow_comments_site ON _pilcrow_comments (site_id, id);
CREATE INDEX _pilcrow_comments_status ON _pilcrow_comments (site_id, status, id);
CREATE INDEX _pilcrow_comments_entry ON _pilcrow_comments (site_id, entry_id, id);
CREATE INDEX _pilcrow_comments_author ON _pilcrow_comments (site_id, author_email);
CREATE INDEX _pilcrow_comments_parent ON _pilcrow_comments (parent_id);

CREATE TABLE _pilcrow_reactions (
  site_id {{text}} NOT NULL,
  comment_id {{text}} NOT NULL REFERENCES _pilcrow_comments (id) ON DELETE CASCADE,
  reaction {{text}} NOT NULL,
  voter {{text}} NOT NULL,
  PRIMARY KEY (comment_id, reaction, voter)
) {{strict}};
