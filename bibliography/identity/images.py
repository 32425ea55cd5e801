"""Reading an uploaded image, and drawing from its pixels alone the files that the site serves."""

from contextlib import suppress
from io import BytesIO
from pathlib import PurePath
from typing import IO

import numpy as np
from django.utils.translation import gettext as _
from PIL import (
    Image,
    ImageChops,
    ImageCms,
    ImageDraw,
    ImageFilter,
    ImageOps,
    UnidentifiedImageError,
)

from bibliography.identity import colours
from moderation.errors import Refusal

MAX_MEGABYTES = 5
MAX_MEGAPIXELS = 16
MIN_SIDE = 16
# Pillow's name for each format that is read, with the endings that such files have.
FORMATS = {
    "PNG": (".png", ".apng"),
    "JPEG": (".jpg", ".jpeg", ".jpe", ".jfif"),
    "GIF": (".gif",),
    "WEBP": (".webp",),
    "ICO": (".ico",),
}
# At least twice the largest size at which a page shows it.
LOGO_BOX = (960, 320)
ICON_SIDE = 180

_ICO_SIZES = [(16, 16), (32, 32), (48, 48)]
# What Pillow's decoders raise between them, for bytes that are not what they should be.
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, IndexError, TypeError)
# A logo is lost on a page if this share of its outline has less than this contrast with it.
_FAINT_SHARE, _FAINT_CONTRAST = 0.25, 2


def read(file: IO[bytes], name: str = "") -> Image.Image:
    """Return a file's first frame: upright, in sRGB with alpha, and without clear margins."""
    data = file.read(MAX_MEGABYTES * 2**20 + 1)
    if len(data) > MAX_MEGABYTES * 2**20:
        raise Refusal(_("An image can have up to %(limit)d MB.") % {"limit": MAX_MEGABYTES})
    try:
        # Only the header is read until the size has been checked.
        with Image.open(BytesIO(data), formats=list(FORMATS)) as opened:
            _check_name(opened, name)
            _check_size(opened)
            image = _in_srgb(ImageOps.exif_transpose(opened))
    except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
        raise _too_many_pixels() from error
    except UnidentifiedImageError as error:
        raise _not_an_image(data) from error
    except _DAMAGE as error:
        raise Refusal(_("This image is damaged or incomplete. Save it again.")) from error
    if not (drawn := image.getchannel("A").getbbox()):
        raise Refusal(_("This image is wholly transparent."))
    return image.crop(drawn)


def as_logo(image: Image.Image) -> Image.Image:
    logo = image.copy()
    logo.thumbnail(LOGO_BOX, Image.Resampling.LANCZOS)
    return logo


def as_icon(image: Image.Image) -> Image.Image:
    """Centre an image in a square. One that a dark tab would hide is put on a light tile."""
    is_tiled = lost_on(as_logo(image)) == "dark"
    icon = _tile(colours.LIGHT_GROUNDS[0], ICON_SIDE, is_drawn=is_tiled)
    scale = ICON_SIDE * (0.88 if is_tiled else 1) / max(image.size)
    width, height = (max(1, round(side * scale)) for side in image.size)
    fitted = image.resize((width, height), Image.Resampling.LANCZOS)
    icon.alpha_composite(fitted, ((ICON_SIDE - width) // 2, (ICON_SIDE - height) // 2))
    return icon


def default_icon(accent: str) -> Image.Image:
    """Draw our open book on a tile of the accent."""
    unit = 24
    icon = _tile(accent, 32 * unit)
    left_page = [(15.2, 11), (11.5, 9.1), (6, 9), (6, 22.5), (11.5, 22.6), (15.2, 24.5)]
    for page in (left_page, [(32 - x, y) for x, y in left_page]):
        corners = [(x * unit, y * unit) for x, y in page]
        ImageDraw.Draw(icon).polygon(corners, fill=colours.LIGHT_GROUNDS[0])
    return icon.resize((ICON_SIDE, ICON_SIDE), Image.Resampling.LANCZOS)


def lost_on(logo: Image.Image) -> str:
    """Say on which pages, "dark" or "light", a logo would be hard to make out, or return "".

    Only its outline meets the page. A logo with no clear part brings its own background.
    """
    solid = logo.getchannel("A").point(lambda alpha: 255 * (alpha >= 128))
    outline = np.asarray(ImageChops.subtract(solid, solid.filter(ImageFilter.MinFilter(3)))) > 0
    if not len(pixels := np.asarray(logo)[outline][:, :3]):
        return ""
    sample = ["#" + pixel.tobytes().hex() for pixel in pixels[:: 1 + len(pixels) // 500]]
    faint = {
        page: sum(colours.contrast(each, ground) < _FAINT_CONTRAST for each in sample)
        for page, ground in (("dark", colours.DARK_GROUNDS[0]), ("light", colours.LIGHT_GROUNDS[0]))
    }
    worst = max(faint, key=faint.__getitem__)
    return worst if faint[worst] > _FAINT_SHARE * len(sample) else ""


def to_png(image: Image.Image) -> bytes:
    image.save(file := BytesIO(), "PNG")
    return file.getvalue()


def to_ico(png: bytes) -> bytes:
    with Image.open(BytesIO(png), formats=["PNG"]) as icon:
        icon.save(file := BytesIO(), "ICO", sizes=_ICO_SIZES)
    return file.getvalue()


def _check_name(image: Image.Image, name: str) -> None:
    # A camera's JPEG with a preview inside is an MPO to Pillow.
    kind = "JPEG" if image.format == "MPO" else str(image.format)
    if (ending := PurePath(name).suffix.lower()) and ending not in FORMATS[kind]:
        message = _("This is a %(format)s image, but its name ends in “%(ending)s”. Rename it.")
        raise Refusal(message % {"format": kind, "ending": ending})


def _check_size(image: Image.Image) -> None:
    if image.width * image.height > MAX_MEGAPIXELS * 10**6:
        raise _too_many_pixels()
    if min(image.size) < MIN_SIDE:
        message = _("An image needs at least %(limit)d pixels each way.")
        raise Refusal(message % {"limit": MIN_SIDE})


def _too_many_pixels() -> Refusal:
    message = _("An image can have up to %(limit)d million pixels. Make it smaller.")
    return Refusal(message % {"limit": MAX_MEGAPIXELS})


def _not_an_image(data: bytes) -> Refusal:
    if b"<svg" in data[:4096].lower():
        return Refusal(_("An SVG file can hold scripts, so it is not accepted. Export it as PNG."))
    return Refusal(_("This file cannot be read as a PNG, JPEG, GIF, WebP or ICO image."))


def _in_srgb(image: Image.Image) -> Image.Image:
    """Convert any mode to RGBA, with nothing of the file's metadata."""
    if image.mode.startswith("I"):
        image = _in_eight_bits(image)
    converted = image.convert("RGBA")
    if profile := image.info.get("icc_profile"):
        source = image if image.mode in ("CMYK", "L") else converted.convert("RGB")
        # With a profile that is broken or does not fit, browsers too show the plain values.
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            if managed := ImageCms.profileToProfile(
                source, BytesIO(profile), srgb, outputMode="RGB"
            ):
                converted = Image.merge("RGBA", (*managed.split(), converted.getchannel("A")))
    converted.info = {}
    return converted


def _in_eight_bits(grey: Image.Image) -> Image.Image:
    """Scale 16-bit grey, which Pillow's own conversion would clip to white."""
    values = np.asarray(grey)
    alpha = np.where(values == grey.info.get("transparency", -1), np.uint8(0), np.uint8(255))
    return Image.fromarray(np.dstack([(values >> 8).astype(np.uint8), alpha]))


def _tile(colour: str, side: int, *, is_drawn: bool = True) -> Image.Image:
    tile = Image.new("RGBA", (side, side))
    if is_drawn:
        ImageDraw.Draw(tile).rounded_rectangle((0, 0, side - 1, side - 1), side // 6, fill=colour)
    return tile
