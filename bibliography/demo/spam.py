"""A junk review and a junk username, which the filter holds for a moderator."""

from bibliography.demo.actions import records
from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.models import Citation
from bibliography.reviews import services
from moderation.models import Member
from moderation.spam.holding import USERNAME

JUNK = (
    "CHEAP ESSAYS written overnight!!! Order at https://essays.example/order, win prizes at "
    "https://prizes.example/now and get followers at https://followers.example/free"
)


def play(cast: Cast) -> None:
    with days_ago(1):
        sender = Member.objects.create_user(
            "demo-junk-sender",
            display_name="Demo Junk Sender",
            bio="A demo account. Its review shows what the spam filter holds.",
            is_demo=True,
        )
        work = Citation.objects.public().get(record__title=records()["close1978"]["title"])
        services.write(sender, work, JUNK)
        USERNAME.write(sender, sender, {"username": "www.cheap-essays.example"})
