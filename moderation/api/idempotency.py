"""A POST that is repeated with the same Idempotency-Key is answered again, not done again."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from http import HTTPStatus
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponseBase, QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.api.errors import ApiProblem
from moderation.models import Member
from moderation.models.tokens import StoredAnswer

HEADER = "Idempotency-Key"
KEY = re.compile(r"^[!-~]{1,255}$")
KEPT_FOR = timedelta(days=1)


def once(handler: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @wraps(handler)
    def handle(request: Request, *args: Any, **kwargs: Any) -> HttpResponseBase:
        key = request.headers.get(HEADER)
        if key is None or not isinstance(request.user, Member):
            return handler(request, *args, **kwargs)
        if not KEY.fullmatch(key):
            message = _("An Idempotency-Key is 1 to 255 ASCII characters, with no spaces.")
            raise ApiProblem(HTTPStatus.BAD_REQUEST, "invalid", message)
        fingerprint = _fingerprint(request)
        # The key and the work commit together. A rival waits at the key's unique index.
        with transaction.atomic():
            stored, is_new = StoredAnswer.objects.get_or_create(
                member=request.user, key=key, defaults={"fingerprint": fingerprint}
            )
            if not is_new:
                return _replay(stored, fingerprint)
            response = handler(request, *args, **kwargs)
            _keep(stored, response)
            return response

    return handle


def prune() -> None:
    StoredAnswer.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()


def _keep(stored: StoredAnswer, response: HttpResponseBase) -> None:
    # A POST that answers with a file has changed nothing, and can simply run again.
    if not isinstance(response, Response) or response.status_code >= HTTPStatus.BAD_REQUEST:
        stored.delete()
        return
    # It holds a secret.
    if "no-store" in response.get("Cache-Control", ""):
        stored.delete()
        return
    stored.status = response.status_code
    stored.body = JSONRenderer().render(response.data).decode()
    stored.location = response.get("Location", "")
    stored.save()


def _replay(stored: StoredAnswer, fingerprint: str) -> Response:
    if stored.fingerprint != fingerprint:
        message = _("This Idempotency-Key was used for a different request.")
        raise ApiProblem(HTTPStatus.UNPROCESSABLE_ENTITY, "key_reused", message)
    headers = {"Idempotent-Replayed": "true"}
    if stored.location:
        headers["Location"] = stored.location
    return Response(json.loads(stored.body or "null"), stored.status, headers=headers)


def _fingerprint(request: Request) -> str:
    """Hash a request's path and data.

    It takes the data as parsed, since a multipart body has a new boundary each time it is sent.
    """
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    text = json.dumps([request.get_full_path(), data], sort_keys=True, default=_file_digest)
    return hashlib.sha256(text.encode()).hexdigest()


def _file_digest(file: UploadedFile) -> tuple[str | None, str]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return file.name, digest.hexdigest()
