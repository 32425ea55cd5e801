"""A site filled with hostile text, and readers that notice where it has stopped being text."""
