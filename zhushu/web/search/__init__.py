"""The search part of the site."""
