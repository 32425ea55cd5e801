"""What owners see of jobs, mail and backups, and what they can do about each."""
