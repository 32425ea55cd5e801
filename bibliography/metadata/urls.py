from django.urls import path

from bibliography.metadata import opensearch, robots, sitemaps, unapi

urlpatterns = [
    path("unapi/", unapi.unapi, name="unapi"),
    path("opensearch.xml", opensearch.description, name="opensearch"),
    path("robots.txt", robots.robots, name="robots"),
    path("sitemap.xml", sitemaps.index, name="sitemap_index"),
    # At the root, since a sitemap may list only what lies below its own folder.
    path("sitemap-pages.xml", sitemaps.pages, name="pages_sitemap"),
    path("sitemap-<slug:name>-<int:number>.xml", sitemaps.sitemap, name="sitemap"),
]
