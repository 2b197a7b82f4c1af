"""The grammar part of the site."""
