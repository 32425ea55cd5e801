"""Changing the site's name, images and featured subjects. All but the name are settings."""

from collections.abc import Mapping
from hashlib import sha256

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from bibliography import subject_tree
from bibliography.identity import images
from bibliography.models import SiteImage, Subject
from bibliography.subject_tree import Tree
from escrutinio import stored_settings
from escrutinio.models import SiteProfile
from escrutinio.site_settings import site_settings
from moderation.errors import NotAllowed, Refusal
from moderation.models import Action, LogEntry, Member
from moderation.permissions import can_manage_site
from moderation.site import settings

# The settings that hold an image's digest.
IMAGES = ("logo", "favicon")


@transaction.atomic
def rename(actor: Member | None, texts: Mapping[str, str]) -> LogEntry | None:
    """Change the site's `name`, its `description` or both."""
    profile = begin_change(actor)
    tidied = {name: " ".join(text.split()) for name, text in texts.items()}
    if tidied.get("name") == "":
        raise Refusal(_("The site needs a name."))
    changed = {name: text for name, text in tidied.items() if text != getattr(profile, name)}
    if not changed:
        return None
    before = {name: getattr(profile, name) for name in changed}
    for name, text in changed.items():
        setattr(profile, name, text)
    profile.save(update_fields=list(changed))
    return log(actor, "renamed" if "name" in changed else "described", before=before, after=changed)


def prepare_image(file: File) -> SiteImage:
    """Check an upload and draw it again, without saving. Call it outside any transaction."""
    image = images.read(file, file.name or "")
    logo = images.as_logo(image)
    logo_file, icon_file = images.to_png(logo), images.to_png(images.as_icon(image))
    return SiteImage(
        digest=sha256(logo_file + icon_file).hexdigest()[:16],
        logo=logo_file,
        icon=icon_file,
        width=logo.width,
        height=logo.height,
        lost_on=images.lost_on(logo),
    )


@transaction.atomic
def set_image(actor: Member | None, use: str, image: SiteImage | None) -> LogEntry | None:
    """Make a prepared image the "logo" or the "favicon", or with None remove that."""
    begin_change(actor)
    if image:
        image.save()
    return settings.change(actor, {use: image and image.digest})


def check_images_exist(changed: frozenset[str]) -> None:
    """Refuse a change of settings that names an image which the site does not hold."""
    for name in changed.intersection(IMAGES):
        digest = getattr(site_settings, name)
        if digest and not SiteImage.objects.filter(pk=digest).exists():
            raise Refusal(_("The site holds no such image. Upload it first."))


def featured_subjects(tree: Tree) -> list[Subject]:
    """Return the featured subjects as they now stand, through any merge or removal."""
    found = map(tree.find, site_settings.featured_subjects)
    return list(dict.fromkeys(subject for subject in found if subject))


def feature(actor: Member | None, ids: list[int]) -> LogEntry | None:
    """Feature these subjects, in this order, and no others."""
    tree = subject_tree.current()
    if not all(map(tree.find, ids)):
        raise Refusal(_("That subject no longer exists."))
    return settings.change(actor, {"featured_subjects": ids or None})


@transaction.atomic
def place_subject(actor: Member, subject: int, position: int | None) -> None:
    """Put a subject at a position among the featured ones, from 1, or with None take it out."""
    begin_change(actor)
    tree = subject_tree.current()
    ids = [each.pk for each in featured_subjects(tree) if each != tree.find(subject)]
    if position is not None:
        ids.insert(position - 1, subject)
    feature(actor, ids)


def begin_change(actor: Member | None) -> SiteProfile:
    """Check the right of an owner (None is the operator), and wait for other changes to end."""
    if actor is not None and not can_manage_site(actor):
        raise NotAllowed(_("Only the site’s owners can change its settings."))
    profile = SiteProfile.locked()
    stored_settings.forget()
    return profile


def log(actor: Member | None, change: str, **details: object) -> LogEntry:
    details = {"identity": change, **details}
    return LogEntry.objects.create(actor=actor, action=Action.SITE_CHANGED, details=details)
