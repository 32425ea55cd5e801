from bibliography.bulk_edits import services
from bibliography.models import Citation


def fresh(work):
    return Citation.objects.get(pk=work.pk)


def draft(editor, operation, *works, **options):
    return services.prepare(editor, operation, [work.pk for work in works], **options)


def applied(editor, operation, *works, **options):
    return services.start(editor, draft(editor, operation, *works, **options))


def skipped(edit, **options):
    return {item.citation: item.skip_cause for item in services.skipped_items(edit, **options)}


def values(field, *works):
    return [fresh(work).record.get(field) for work in works]
