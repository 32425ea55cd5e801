from django.urls import path

from bibliography.reviews import views
from escrutinio.switches import REVIEWS

urlpatterns = REVIEWS.routes(
    path("citations/<int:pk>/review/", views.write, name="write_review"),
    path("reviews/<int:pk>/reply/", views.reply, name="reply_to_review"),
    path("reviews/<int:pk>/edit/", views.edit, name="edit_review"),
    path("reviews/<int:pk>/versions/", views.history, name="review_versions"),
    path("reviews/<int:pk>/translate/", views.translate, name="translate_review"),
)
