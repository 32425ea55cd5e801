"""The REST API and its schema."""

from escrutinio.environment import read, request_rates
from escrutinio.settings.security import ALLAUTH_TRUSTED_PROXY_COUNT

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "moderation.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "escrutinio.api.media.OneRenderer",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_PAGINATION_CLASS": "escrutinio.api.paging.Pages",
    "DEFAULT_PARSER_CLASSES": ["escrutinio.api.media.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "moderation.api.schema.EndpointSchema",
    "DEFAULT_THROTTLE_CLASSES": ["escrutinio.api.throttling.Throttle"],
    "EXCEPTION_HANDLER": "escrutinio.api.errors.handle",
    "NUM_PROXIES": ALLAUTH_TRUSTED_PROXY_COUNT,
}
API_REQUESTS_A_MINUTE = read(
    "ESCRUTINIO_API_REQUESTS_A_MINUTE", request_rates, {"anonymous": 600, "member": 1200}
)
SPECTACULAR_SETTINGS = {
    "TITLE": "Escrutinio",
    "DESCRIPTION": "Search the bibliography, contribute to it, and decide on what others add.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "ActionEnum": "moderation.models.Action",
        "AppointedRoleEnum": "moderation.accounts.assignments.CHOICES",
        "BulkEditActionEnum": "bibliography.bulk_edits.drafting.EditAction",
        "BulkEditOutcomeEnum": "bibliography.models.bulk_edits.Outcome",
        "BulkEditStageEnum": "bibliography.models.bulk_edits.Stage",
        "RoleEnum": "moderation.models.Role",
        "StageEnum": "bibliography.models.uploads.Stage.values",
        "StateEnum": "moderation.models.State",
        "StepStateEnum": "moderation.checklist.steps.STATES",
    },
}
