import pytest
from allauth.socialaccount.models import SocialAccount
from django.urls import reverse

from bibliography import citations
from bibliography.demo.actions import recompute_reputation
from bibliography.discovery import claims
from moderation import ledger
from moderation.errors import Conflict, NotAllowed, Refusal
from tests.bibliography.discovery.helpers import approved, hide, text_of
from tests.factories import citation, member, record
from tests.queries import queries_for
from tests.races import race

pytestmark = pytest.mark.django_db


@pytest.fixture
def work():
    return citation(by="Riley, Edward", title="Theory")


@pytest.fixture
def riley(work):
    return work.credits.get().person


def test_a_claim_shows_only_while_confirmed(client, user, work, riley):
    def shown():
        return [
            "sancho is confirmed as Edward Riley" in text_of(client, work),
            "sancho" in text_of(client, riley),
            "Confirmed works Theory" in text_of(client, user),
        ]

    claim = claims.claim(user, work, riley)
    assert not any(shown())
    approved(claim)
    assert all(shown())
    ledger.withdraw(user, claim.contribution)
    assert not any(shown())


def test_a_confirmed_claim_earns_nothing(user, work, riley):
    approved(claims.claim(user, work, riley))
    recompute_reputation()
    user.refresh_from_db()
    assert user.standing == 0


def test_a_collaborator_cannot_confirm(user, collaborator, work, riley):
    with pytest.raises(NotAllowed):
        ledger.vote(collaborator, claims.claim(user, work, riley).contribution, approves=True)


def test_a_work_is_claimed_once_until_the_claim_is_withdrawn(user, work, riley):
    first = claims.claim(user, work, riley)
    with pytest.raises(Conflict, match="already claimed"):
        claims.claim(user, work, riley)
    ledger.withdraw(user, first.contribution)
    assert claims.claim(user, work, riley).contribution.is_pending


@pytest.mark.django_db(transaction=True)
def test_a_double_click_makes_one_claim(user, work, riley):
    race(*[lambda: claims.claim(user, work, riley)] * 2)
    assert work.claims.count() == 1


def test_only_a_name_in_the_work_can_be_claimed(client_for, user, work):
    other = citation(by="Close, Anthony").credits.get().person
    with pytest.raises(Refusal, match="named in this work"):
        claims.claim(user, work, other)
    url = reverse("claim_authorship", args=[work.pk])
    for person in (other.pk, "", "x", 10**30):
        response = client_for(user).post(url, {"person": person}, follow=True)
        assert "Choose one of the people named in this work." in response.text
    assert not work.claims.exists()


def test_only_moderators_see_rival_claims(client_for, moderator, work, riley):
    claim = claims.claim(member("edward", affiliation="Edinburgh"), work, riley)
    claims.claim(member("impostor"), citation(by="Riley, Edward"), riley)
    text = text_of(client_for(moderator), claim.contribution)
    assert "edward claims to be Edward Riley" in text
    assert "Edinburgh" in text
    assert "impostor also claims" in text
    assert "edward also claims" not in text
    assert "impostor" not in text_of(client_for(None), approved(claim).contribution)


def test_the_queue_makes_a_fixed_number_of_queries(client_for, moderator, work, riley):
    client = client_for(moderator)
    claims.claim(member(), work, riley)
    before = queries_for(client, reverse("queue"))
    for number in range(3):
        claimant = member()
        SocialAccount.objects.create(user=claimant, provider="orcid", uid=f"0000-000{number}")
        claims.claim(claimant, work, riley)
    assert queries_for(client, reverse("queue")) == before


@pytest.mark.parametrize("host", ["orcid.org", "sandbox.orcid.org"])
def test_a_claim_links_to_the_claimants_orcid_record(
    client_for, moderator, user, work, riley, settings, host
):
    settings.SOCIALACCOUNT_PROVIDERS = {"orcid": {"BASE_DOMAIN": host}}
    SocialAccount.objects.create(user=user, provider="orcid", uid="0000-0002-1825-0097")
    claims.claim(user, work, riley)
    claims.claim(member(), work, riley)
    page = client_for(moderator).get(reverse("queue")).text
    assert page.count(f'href="https://{host}/0000-0002-1825-0097"') == 1


@pytest.mark.parametrize("change", ["hidden", "renamed", "left"])
def test_a_confirmation_lapses_with_the_work_the_name_or_the_account(
    user, moderator, work, riley, change
):
    approved(claims.claim(user, work, riley))
    assert claims.confirmed().exists()
    if change == "hidden":
        hide(work)
    elif change == "renamed":
        citations.edit(moderator, work, record(author="Close, Anthony"), version=work.version)
    else:
        user.is_active = False
        user.save()
    assert not claims.confirmed().exists()
