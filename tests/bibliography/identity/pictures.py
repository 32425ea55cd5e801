from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw


def saved(image, kind="PNG", **options):
    image.save(file := BytesIO(), kind, **options)
    return file.getvalue()


def disc(colour="navy", size=(64, 64)):
    image = Image.new("RGBA", size)
    ImageDraw.Draw(image).ellipse((0, 0, size[0] - 1, size[1] - 1), fill=colour)
    return image


def upload(colour="navy", size=(64, 64), name="logo.png"):
    return SimpleUploadedFile(name, saved(disc(colour, size)))
