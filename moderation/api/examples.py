"""The request bodies that the API's reference shows, by operation id."""

from typing import Any

REQUESTS: dict[str, dict[str, Any]] = {
    "appeal_ban": {"statement": "The links were to my library's catalogue."},
    "appeal_contribution": {"statement": "Its third chapter is on our subject."},
    "appoint_member": {"role": "collaborator", "reason": "She edits our French section."},
    "ban_member": {"reason": "Repeated advertising."},
    "change_settings": {"values": {"max_quorum": 3}, "reason": "We have few collaborators."},
    "decide_appeal": {"grants": True, "reason": "It is on our subject."},
    "edit_me": {"affiliation": "University of Barataria", "digest": "weekly"},
    "evaluate_contribution": {"value": 1},
    "invite_to_site": {"emails": ["dorotea@example.edu"], "role": "moderator", "note": "Join us!"},
    "lift_ban": {"reason": "It was a mistake."},
    "mark_step": {"state": "set_aside"},
    "report_contribution": {"category": "wrong", "note": "The year is that of a reprint."},
    "report_member": {"category": "spam", "note": "The profile is an advertisement."},
    "restore_contribution": {"reason": "The report was mistaken."},
    "revert_settings": {"overwrite": False},
    "undo_decision": {"round": 1},
    "undo_many": {"receipt": "The receipt from the answer to your vote."},
    "vote": {"approves": True, "round": 1},
    "vote_on_import": {"approves": True, "shown": "The value of shown that came with the import."},
    "vote_on_many": {"approves": True, "contributions": [{"id": 1, "round": 1}]},
}
