import segno


def qr_code(text: str) -> str:
    """The source of an image that a tablet's camera reads as `text`."""
    return segno.make(text, error="m", micro=False).png_data_uri(scale=6, border=3)
