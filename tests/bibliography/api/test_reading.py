from bibliography.translations.services import link
from moderation.bans.services import ban
from tests import factories
from tests.moderation.spam.samples import JUNK


def test_a_members_activity_is_what_is_public(api, user, moderator):
    work = factories.citation(moderator)
    factories.citation(user)
    [line] = api(None, "GET members/cura/activity/")["results"]
    assert (line["kind"], line["citation"]["id"]) == ("citation", work.pk)
    assert api(user, "GET members/sancho/activity/")["results"] == []
    ban(moderator, user, reason="Spam.")
    api(None, "GET members/sancho/activity/", status=404)


def test_an_edition_names_the_originals_whose_link_is_approved(api, work, user, moderator):
    edition = factories.citation(language="es")
    link(moderator, work, edition)
    link(user, factories.citation(), edition)
    originals = api(None, f"GET citations/{edition.pk}/originals/")["results"]
    assert [each["id"] for each in originals] == [work.pk]


def test_a_groups_held_text_is_shown_to_its_author_alone(api, work, user, collaborator):
    texts = {"name": "Pills", "description": JUNK}
    group = api(user, "POST groups/", texts | {"access": "open"}, status=201)
    assert (group["description"], group["held"]) == ("", texts)
    listing = f"groups/{group['id']}/works/"
    entry = api(user, f"POST {listing}", {"citation": work.pk, "note": JUNK}, status=201)
    assert (entry["note"], entry["held"]) == ("", {"note": JUNK})
    for path in ("groups/", listing):
        for reader in (user, collaborator, None):
            assert (JUNK in str(api(reader, f"GET {path}"))) == (reader == user)


def test_a_preview_is_checked_as_a_review_is_and_contributes_nothing(api, user):
    preview = api(user, "POST reviews/preview/", {"text": "*Sound* <b>"})
    assert preview["html"].strip() == "<p><em>Sound</em> &lt;b&gt;</p>"
    assert api(user, "POST reviews/preview/", {"text": "#"}, status=400)["code"] == "refused"
    assert not user.contributions.exists()
