from bibliography.models.bulk_edits import SkipCause


class Skip(Exception):  # noqa: N818 - like a refusal, it is an answer and no fault
    """One work must be left as it is. The edit lists it, and goes on with the others."""

    def __init__(self, cause: SkipCause, detail: str = "") -> None:
        super().__init__(cause, detail)
        self.cause, self.detail = cause, detail
