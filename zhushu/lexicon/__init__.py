"""Glosses gathered into entries, and the exporters."""
