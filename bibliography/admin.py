from typing import cast

from django.contrib import admin
from django.db.models import QuerySet
from django.forms import ModelForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from bibliography.identity import services as identity
from bibliography.models.harvests import HarvestSource
from bibliography.models.ratings import Dimension
from bibliography.oai.tasks import request_harvest
from escrutinio.admin import SiteProfileAdmin
from escrutinio.models import SiteProfile
from moderation.models import Member
from moderation.permissions import can_manage_site

admin.site.unregister(SiteProfile)


@admin.register(SiteProfile)
class LoggedSiteProfileAdmin(SiteProfileAdmin):
    """Renames the site as the owners' page does: for owners only, and in the log."""

    def has_change_permission(self, request: HttpRequest, obj: SiteProfile | None = None) -> bool:
        return can_manage_site(request.user)

    def save_model(
        self, request: HttpRequest, obj: SiteProfile, form: ModelForm, change: bool
    ) -> None:
        identity.rename(cast(Member, request.user), form.cleaned_data)


@admin.register(Dimension)
class DimensionAdmin(admin.ModelAdmin):
    list_display = ("name", "position", "is_offered")
    list_editable = ("position", "is_offered")


@admin.register(HarvestSource)
class HarvestSourceAdmin(admin.ModelAdmin):
    list_display = ("url", "set_spec", "is_active", "last_run_at", "summary")
    actions = ("harvest_now",)

    def get_readonly_fields(
        self, request: HttpRequest, obj: HarvestSource | None = None
    ) -> tuple[str, ...]:
        # The stored position and records belong to these three.
        fixed = ("url", "set_spec", "prefix") if obj and obj.account_id else ()
        return (*fixed, "last_run_at", "last_result") if obj else ()

    def has_delete_permission(self, request: HttpRequest, obj: HarvestSource | None = None) -> bool:
        """Forbid deleting a source.

        Switch a source off instead: it remembers which of its records were rejected.
        """
        return False

    @admin.display(description=_("result"))
    def summary(self, source: HarvestSource) -> str:
        return source.last_result.partition("\n")[0]

    @admin.action(description=_("Harvest now"), permissions=["change"])
    def harvest_now(self, request: HttpRequest, sources: QuerySet[HarvestSource]) -> None:
        for source in sources:
            request_harvest(source)
        self.message_user(request, _("The harvest will start shortly. Reload to see its result."))
