"""The api part of the site."""
