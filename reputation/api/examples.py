"""The request bodies that the API's reference shows, by operation id."""

from typing import Any

REQUESTS: dict[str, dict[str, Any]] = {
    "apply_trial": {"overwrite": False},
    "decline_nominee": {"reason": "Let us see a few more months of work."},
    "start_trial": {"standing": "cibo", "quality": "average"},
}
