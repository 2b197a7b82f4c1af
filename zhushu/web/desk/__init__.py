"""The desk part of the site."""
