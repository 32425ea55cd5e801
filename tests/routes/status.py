from escrutinio.backup import keeping
from escrutinio.backup.writing import backups_folder
from escrutinio.models import Backup, Job, JobState
from tests.routes.table import OWNERS, delete, get, post, put


def failed_job(world):
    return Job.objects.create(task="escrutinio.tasks.prune_jobs", state=JobState.FAILED)


def backup(world):
    made = Backup.objects.create(origin="requested", file="walked.zip")
    backups_folder().mkdir(exist_ok=True)
    keeping.path_of(made).write_bytes(b"PK")
    return made


ROUTES = [
    post("mark_step", OWNERS, lambda w: "mail", {"state": "set_aside"}),
    get("site_status", OWNERS),
    post("retry_jobs", OWNERS),
    post("retry_job", OWNERS, failed_job),
    post("dismiss_job", OWNERS, failed_job),
    post("send_test_mail", OWNERS),
    get("backups", OWNERS),
    post("backups", OWNERS, data={"backup_every": "daily", "backups_kept": 3}),
    post("back_up_now", OWNERS),
    get("backup", OWNERS, backup),
    post("backup", OWNERS, backup),
    post("delete_backup", OWNERS, backup),
    get("api:checklist", OWNERS),
    put("api:checklist_step", OWNERS, lambda w: "mail", {"state": "set_aside"}),
    get("api:status", OWNERS),
    get("api:failed_jobs", OWNERS),
    delete("api:failed_job", OWNERS, failed_job),
    post("api:retry_job", OWNERS, failed_job),
    post("api:test_mail", OWNERS),
    get("api:backups", OWNERS),
    post("api:backups", OWNERS),
    delete("api:backup", OWNERS, backup),
]
