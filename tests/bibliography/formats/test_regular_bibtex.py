"""The quick reading of regular entries must not differ from bibtexparser's."""

import random

from bibliography.formats.bibtex import blocks, regular

ENTRY = """@Book{sol:2001,
  Title = {The {Inn}, {\\"a} 100% = "true" \\} tale
    of @ two {{{roads}}}},
  publisher = "Sol {\\&} Sons, " # press # {, Ltd},
  short-title={}, year = 2001
}
"""
SLIPS = [*'{}"@\\,=#%( \n', "", "\n@misc{x,", "\\\\", '{"}', "\n@comment{", "\n}\n"]


def reading(text):
    return [(b.line, b.kind, b.key, b.fields, bool(b.problem)) for b in blocks.split(text)]


def test_damaged_files_read_the_same_with_and_without_the_patterns(monkeypatch):
    assert len(list(regular.entries(ENTRY * 3))) == 3
    chance, texts = random.Random(0), []
    for _ in range(500):
        characters = list(ENTRY * 3)
        for _ in range(chance.randrange(4)):
            characters[chance.randrange(len(characters))] = chance.choice(SLIPS)
        texts.append("".join(characters))
    quick = list(map(reading, texts))
    monkeypatch.setattr(regular, "entries", lambda text: [])
    for text, found in zip(texts, quick, strict=True):
        assert found == reading(text), text
