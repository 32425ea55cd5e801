import random
import struct
import zlib
from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageCms

from bibliography.identity import images
from moderation.errors import Refusal
from tests.bibliography.identity.pictures import disc, saved

RED = Image.new("RGB", (40, 20), "red")
BLUE = Image.new("RGB", (40, 20), "blue")
NOISE = Image.frombytes("RGB", (64, 64), random.Random(1).randbytes(64 * 64 * 3))


def read(data, name=""):
    return images.read(BytesIO(data), name)


def claiming(width, height):
    """A PNG whose header promises far more pixels than it has."""
    data = saved(RED)
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


KINDS = {
    "cmyk.JPG": (saved(RED.convert("CMYK"), "JPEG"), (255, 0, 0)),
    "palette.png": (saved(RED.convert("P")), (255, 0, 0)),
    "deep.png": (saved(Image.fromarray(np.full((20, 40), 0x8000, np.uint16))), (128, 128, 128)),
    "one-bit.png": (saved(Image.new("1", (40, 20))), (0, 0, 0)),
    "moving.gif": (saved(RED, "GIF", save_all=True, append_images=[BLUE]), (255, 0, 0)),
    "moving.png": (saved(RED, save_all=True, append_images=[BLUE]), (255, 0, 0)),
    "moving.webp": (saved(RED, "WEBP", save_all=True, append_images=[BLUE]), (255, 0, 0)),
    "camera.jpg": (saved(RED, "MPO", save_all=True, append_images=[BLUE]), (255, 0, 0)),
    "broken-profile.png": (saved(RED, icc_profile=b"nonsense"), (255, 0, 0)),
    "old.ico": (saved(BLUE.resize((32, 32)), "ICO"), (0, 0, 255)),
}
REFUSED = {
    "drawing.png": (b'<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>', "SVG"),
    "page.png": (b"<html>", "cannot be read as a PNG"),
    "scan.tif": (saved(RED, "TIFF"), "cannot be read as a PNG"),
    "photo.png": (saved(RED, "JPEG"), "This is a JPEG image, but its name ends in “.png”"),
    "half.png": (saved(NOISE)[:3000], "damaged or incomplete"),
    "half.jpg": (saved(NOISE, "JPEG")[:1500], "damaged or incomplete"),
    "heavy.png": (saved(RED) + bytes(5 * 2**20), "up to 5 MB"),
    "large.png": (claiming(4001, 4000), "16 million pixels"),
    "larger.png": (claiming(10_000, 10_000), "16 million pixels"),
    "vast.png": (claiming(100_000, 100_000), "16 million pixels"),
    "dot.png": (saved(RED.resize((40, 15))), "at least 16 pixels"),
    "clear.png": (saved(Image.new("RGBA", (20, 20))), "wholly transparent"),
}


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_of_image_keeps_its_colour(name):
    data, colour = KINDS[name]
    assert read(data, name).getpixel((5, 5)) == pytest.approx((*colour, 255), abs=3)


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_gives_the_reason(name):
    data, reason = REFUSED[name]
    with pytest.raises(Refusal, match=reason):
        read(data, name)


@pytest.mark.filterwarnings("ignore:::PIL")
def test_a_damaged_file_is_read_or_refused_and_never_crashes():
    chance, refused = random.Random(23), 0
    for data, _colour in KINDS.values():
        for _ in range(40):
            damaged = bytearray(data)
            damaged[chance.randrange(len(data))] = chance.randrange(256)
            try:
                assert images.as_icon(read(bytes(damaged))).size == (180, 180)
            except Refusal:
                refused += 1
    assert 0 < refused < 400


def test_a_photograph_is_turned_upright_and_loses_its_metadata():
    photo, exif = RED.copy(), Image.Exif()
    photo.paste("blue", (0, 0, 20, 20))
    exif.update({0x0112: 6, 0x013B: "A private name"})
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    data = saved(photo, "JPEG", exif=exif, icc_profile=profile, comment="A private note")
    with Image.open(BytesIO(images.to_png(images.as_logo(read(data + b"<script>"))))) as stored:
        assert stored.getpixel((10, 3)) == pytest.approx((0, 0, 255, 255), abs=6)
        assert (stored.size, stored.info) == ((20, 40), {})


def test_clear_margins_are_cut_off():
    page = Image.new("RGBA", (200, 200))
    page.paste(RED, (50, 60))
    assert read(saved(page)).size == (40, 20)


@pytest.mark.parametrize(
    ("size", "fitted"), [((4800, 100), (960, 20)), ((100, 3200), (10, 320)), ((50, 50), (50, 50))]
)
def test_a_logo_keeps_its_shape_and_an_icon_is_square(size, fitted):
    assert images.as_logo(disc(size=size)).size == fitted
    assert images.as_icon(disc(size=size)).size == (180, 180)


def test_it_finds_the_pages_on_which_a_logo_would_be_lost():
    found = [images.lost_on(disc(colour)) for colour in ("navy", "white", "#b5651d")]
    assert found == ["dark", "light", ""]
    assert images.lost_on(BLUE.convert("RGBA")) == ""
