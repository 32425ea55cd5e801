# How every route about one member begins. PostgreSQL refuses to compare text that holds NUL.
MEMBER = r"^members/(?P<username>[^/\x00]+)/"
