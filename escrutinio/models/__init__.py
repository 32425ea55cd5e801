from escrutinio.models.backups import Backup, BackupOrigin
from escrutinio.models.cache import CacheEntry
from escrutinio.models.changes import ChangeMark
from escrutinio.models.checklist import ChecklistMark
from escrutinio.models.jobs import FailedJob, Job, JobState
from escrutinio.models.mail import OutgoingMail
from escrutinio.models.site import SiteProfile

__all__ = [
    "Backup",
    "BackupOrigin",
    "CacheEntry",
    "ChangeMark",
    "ChecklistMark",
    "FailedJob",
    "Job",
    "JobState",
    "OutgoingMail",
    "SiteProfile",
]
