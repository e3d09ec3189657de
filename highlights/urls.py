from django.contrib import admin
from django.urls import include, path, re_path

from highlights.clubs.views.clubs import home
from highlights.operations.health import health

admin.site.enable_nav_sidebar = False  # leaves room for the jobs' errors on a laptop

urlpatterns = [
    path("", home, name="home"),
    path("", include("highlights.accounts.urls")),
    path("", include("highlights.clubs.urls")),
    path("", include("highlights.learning.urls")),
    path("", include("highlights.matches.urls")),
    path("", include("highlights.players.urls")),
    path("", include("highlights.reels.urls")),
    path("", include("highlights.sharing.urls")),
    path("uploads/", include("highlights.uploads.urls")),
    re_path(r"^health/?$", health, name="health"),
    path("api/", include("highlights.api.urls")),
    path("admin/", admin.site.urls),
]
