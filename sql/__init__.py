"""Numbered migrations, views, named queries, example queries and the catalog of comments."""
