from django.dispatch import Signal

# Sent inside the transaction of any change that can move a score, so that a receiver's job
# is stored with the change or not at all.
evidence_changed = Signal()

# For higher apps only: this app's own steps are in `ledger.states.follow_change`.
# Sent inside the same transaction when contributions arrive, change state, or start a new round
# of votes: with `contributions` as they now are, the `actor`, and the states `before` by id
# (empty for new ones).
state_changed = Signal()

# Sent inside the same transaction, with the `member` in their new role and the `actor`.
role_changed = Signal()

# Sent inside the transaction that changes the site's settings, which already read as changed:
# with the `names` of those changed and the `actor`. A receiver may raise a `Refusal`.
settings_changed = Signal()

# Sent inside the transaction that imposes or lifts a ban, with the `member` as they now are.
ban_changed = Signal()
