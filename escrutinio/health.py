import logging
from datetime import timedelta
from http import HTTPStatus

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from escrutinio import broker
from escrutinio.jobs import failures, table

logger = logging.getLogger(__name__)

MAX_JOB_LAG = timedelta(minutes=15)


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Say whether the database and the broker answer, and jobs are being run."""
    jobs, broker_state = _jobs(), _broker()
    if jobs is None or jobs["lag_seconds"] > MAX_JOB_LAG.total_seconds():
        status = "unhealthy"
    else:
        # Pages work without Redis, so a load balancer has no reason to turn people away.
        status = "degraded" if broker_state == "unavailable" else "ok"
    database = "unavailable" if jobs is None else "ok"
    return JsonResponse(
        {"status": status, "database": database, "broker": broker_state, "jobs": jobs},
        status=HTTPStatus.SERVICE_UNAVAILABLE if status == "unhealthy" else HTTPStatus.OK,
    )


def _jobs() -> dict[str, int] | None:
    try:
        lag, failed = table.lag(), failures.outstanding().count()
    except Error as error:
        # The reason may name hosts and users, so it goes to the log alone.
        logger.error("The database cannot be used: %s", error)
        return None
    return {"lag_seconds": round(lag.total_seconds()), "failed": failed}


def _broker() -> str:
    if not settings.REDIS_URL:
        return "unused"
    return "ok" if broker.answers() else "unavailable"
