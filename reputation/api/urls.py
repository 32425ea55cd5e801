from django.urls import path, re_path

from escrutinio.switches import RANKINGS, RATINGS, REVIEWS
from moderation.addresses import MEMBER
from reputation.api import members, nominees, rankings, rules, scores, trials

urlpatterns = [
    re_path(f"{MEMBER}$", members.MemberProfile.as_view(), name="member"),
    re_path(f"{MEMBER}points/$", members.Points.as_view(), name="member_points"),
    re_path(f"{MEMBER}history/$", members.PointsHistory.as_view(), name="member_history"),
    *RATINGS.routes(
        re_path(f"{MEMBER}reviewer-score/$", scores.OfReviewer.as_view(), name="reviewer_score"),
        re_path(f"{MEMBER}author-score/$", scores.OfAuthor.as_view(), name="author_score"),
    ),
    re_path(f"{MEMBER}confirm/$", nominees.ConfirmNominee.as_view(), name="confirm_nominee"),
    re_path(f"{MEMBER}decline/$", nominees.Decline.as_view(), name="decline_nominee"),
    path("nominees/", nominees.Nominees.as_view(), name="nominees"),
    *RATINGS.routes(path("citations/<int:pk>/score/", scores.OfWork.as_view(), name="work_score")),
    *REVIEWS.routes(
        *RATINGS.routes(
            path("reviews/<int:pk>/score/", scores.OfReview.as_view(), name="review_score")
        )
    ),
    *RANKINGS.routes(
        *RATINGS.routes(
            path("rankings/works/", rankings.WorkRanking.as_view(), name="work_ranking")
        )
    ),
    *RANKINGS.routes(
        path("rankings/members/", rankings.MemberRanking.as_view(), name="member_ranking")
    ),
    *RANKINGS.routes(
        *RATINGS.routes(
            path(
                "rankings/reviewers/", rankings.ReviewerRanking.as_view(), name="reviewer_ranking"
            ),
            path("rankings/authors/", rankings.AuthorRanking.as_view(), name="author_ranking"),
        )
    ),
    path("rules/", rules.RulesInForce.as_view(), name="rules"),
    path("rules/trials/", trials.Start.as_view(), name="new_trial"),
    path("rules/trials/<int:pk>/", trials.OneTrial.as_view(), name="trial"),
    path("rules/trials/<int:pk>/apply/", trials.ApplyTrial.as_view(), name="apply_trial"),
]
