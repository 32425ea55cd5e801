"""Two author pages that are probably one person's, for moderators to merge or tell apart."""
