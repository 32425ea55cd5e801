"""The steps that take a new site to a working one, for its owners."""
