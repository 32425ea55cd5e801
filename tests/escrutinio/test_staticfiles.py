from escrutinio import staticfiles


def test_files_are_collected_again_only_when_one_has_changed(settings, tmp_path):
    source, root = tmp_path / "source", tmp_path / "root"
    source.mkdir()
    settings.STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
    settings.STATICFILES_DIRS = [source]

    def compressed_after_writing(css):
        (source / "site.css").write_text(css * 100)
        staticfiles.collect(root)
        return {path.name: path.stat().st_ctime_ns for path in root.glob("site.*.css.gz")}

    first = compressed_after_writing("a {}")
    assert len(first) == 1
    assert compressed_after_writing("a {}") == first
    assert len(compressed_after_writing("b {}")) == 2
