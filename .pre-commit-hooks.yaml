- id: docbook-check
  name: Check DocBook and LinuxDoc
  description: Checks the whole book of each changed file.
  entry: docbook-ls check --skip-foreign --format short
  language: rust
  files: \.(xml|sgml|sgm|dbk|docbook|ent|dtd|mod)$
  # Files of one book must come in one call, or the book is checked once for each.
  require_serial: true

- id: docbook-fmt
  name: Format DocBook and LinuxDoc
  description: Formats each changed file in place.
  entry: docbook-ls fmt --skip-foreign
  language: rust
  files: \.(xml|sgml|sgm|dbk|docbook)$
  require_serial: true
