"""The owners' pages for the site's identity, and the files that every page links."""
