"""Changing many works at once, with a preview and one undo. Begin at `services`."""
