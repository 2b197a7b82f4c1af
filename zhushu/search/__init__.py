"""One query model, with a SQLite and an Elasticsearch back end."""
