from django.urls import path, re_path

from escrutinio.switches import RANKINGS, RATINGS, REVIEWS
from moderation.addresses import MEMBER
from moderation.site.views import settings_page
from reputation.models import Scored
from reputation.rules.forms import RulesForm
from reputation.views import members, rankings, rules, scores, trials

AS_REVIEWER, AS_AUTHOR = {"scored": Scored.REVIEWER}, {"scored": Scored.AUTHOR}
RULES_PAGE = {"form_class": RulesForm, "template_name": "reputation/rules/manage.html"}

urlpatterns = [
    re_path(f"{MEMBER}$", members.member_page, name="member"),
    *RATINGS.routes(
        re_path(f"{MEMBER}reviewer-score/$", scores.of_member, AS_REVIEWER, name="reviewer_score"),
        re_path(f"{MEMBER}author-score/$", scores.of_member, AS_AUTHOR, name="author_score"),
    ),
    *RATINGS.routes(path("citations/<int:pk>/score/", scores.of_work, name="work_score")),
    *REVIEWS.routes(
        *RATINGS.routes(path("reviews/<int:pk>/score/", scores.of_review, name="review_score"))
    ),
    *RANKINGS.routes(
        path("rankings/", rankings.works, name="rankings"),
        path("rankings/members/", rankings.members, name="member_ranking"),
    ),
    *RANKINGS.routes(
        *RATINGS.routes(
            path("rankings/reviewers/", rankings.members_as, AS_REVIEWER, name="reviewer_ranking"),
            path("rankings/authors/", rankings.members_as, AS_AUTHOR, name="author_ranking"),
        )
    ),
    path("rules/", rules.in_force, name="rules"),
    path("rules/trials/", trials.new, name="new_trial"),
    path("rules/trials/<int:pk>/", trials.detail, name="trial"),
    path("rules/trials/<int:pk>/apply/", trials.apply, name="apply_trial"),
    path("manage/rules/", settings_page, RULES_PAGE, name="manage_rules"),
    path("nominees/", members.nominee_list, name="nominees"),
    path("nominees/<int:pk>/confirm/", members.confirm_nominee, name="confirm_nominee"),
    path("nominees/<int:pk>/decline/", members.decline_nominee, name="decline_nominee"),
]
