"""Template filters and tags that every part of the site may load."""
