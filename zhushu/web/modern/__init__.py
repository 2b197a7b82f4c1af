"""The modern part of the site."""
