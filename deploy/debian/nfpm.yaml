# Read by `go tool task release`, which sets the variables.
name: pilcrow
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: web
priority: optional
maintainer: The Pilcrow authors <pilcrow@example.invalid> # The field needs an address, and the project has none.
homepage: https://github.com/pilcrow-cms/pilcrow
description: |-
  multi-tenant headless CMS in one binary
  Pilcrow serves many sites from one install, on SQLite or PostgreSQL.
  This package runs it as a systemd service.
depends: [adduser, ca-certificates]
suggests: [postgresql]
contents:
  - { src: "${BINARY}", dst: /usr/bin/pilcrow, expand: true, file_info: { mode: 0755 } }
  - { src: deploy/debian/pilcrow.service, dst: /usr/lib/systemd/system/pilcrow.service, file_info: { mode: 0644 } }
  # It may hold secrets. systemd reads it as root.
  - { src: deploy/debian/pilcrow.env, dst: /etc/pilcrow/pilcrow.env, type: config, file_info: { mode: 0600 } }
  - { src: LICENSE, dst: /usr/share/doc/pilcrow/copyright, file_info: { mode: 0644 } }
  - { src: README.md, dst: /usr/share/doc/pilcrow/README.md, file_info: { mode: 0644 } }
  - { src: deploy/debian/lintian-overrides, dst: /usr/share/lintian/overrides/pilcrow, file_info: { mode: 0644 } }
scripts:
  postinstall: deploy/debian/postinst
  preremove: deploy/debian/prerm
  postremove: deploy/debian/postrm
