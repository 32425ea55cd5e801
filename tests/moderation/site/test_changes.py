from escrutinio.site_settings import site_settings
from moderation.site import settings as service


def test_a_change_is_in_force_and_can_be_reverted(owner, client_for):
    change = service.change(owner, {"max_quorum": 3, "ratings": False})
    assert (site_settings.max_quorum, site_settings.ratings) == (3, False)
    assert client_for(owner).get("/manage/").status_code == 200
    service.revert(owner, change)
    assert (site_settings.max_quorum, service.source("max_quorum")) == (5, "default")
