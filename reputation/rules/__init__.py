"""The rules as forms, on which owners change them and moderators try others."""
