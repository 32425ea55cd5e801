from django.urls import path

from moderation.site import views

urlpatterns = [
]
