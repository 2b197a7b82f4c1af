"""The site part of the site."""
