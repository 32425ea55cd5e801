from django.urls import path

from bibliography.ratings import views
from escrutinio.switches import RATINGS

urlpatterns = RATINGS.routes(path("citations/<int:pk>/rate/", views.rate, name="rate"))
