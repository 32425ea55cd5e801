"""What sets a recompute off: new evidence, changed rules, or a new member.

Migrations, too, are followed here, for the triggers that tell a recompute what to read.
The buttons that evaluate a review are told here what the backend does with an evaluation.
"""

from django.apps import apps
from django.db.models.signals import post_migrate, post_save, pre_migrate

from escrutinio.signals import jobs_started
from moderation.evaluations.services import EFFECT_NOTES
from moderation.models import Member
from moderation.signals import evidence_changed, settings_changed
from reputation import catching_up, tasks
from reputation.evidence import triggers
from reputation.quality import judging

evidence_changed.connect(tasks.queue_recompute)
jobs_started.connect(catching_up.recompute_if_rules_changed)
settings_changed.connect(catching_up.follow_settings)
post_save.connect(catching_up.score_new_member, Member)
pre_migrate.connect(triggers.drop_before_migrations, apps.get_app_config("reputation"))
post_migrate.connect(triggers.install, apps.get_app_config("reputation"))
EFFECT_NOTES.append(judging.effect_notes)
