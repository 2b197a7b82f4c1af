"""Full-text search: one query model, on SQLite's FTS5 or on Elasticsearch. docs/search.md explains the design."""
