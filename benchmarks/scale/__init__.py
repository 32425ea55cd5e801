"""A site of 200,000 citations and a million contributions, against one a tenth of the size."""
