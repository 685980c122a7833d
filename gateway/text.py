"""Users' and peers' text, made fit to show."""


def printable(text: str) -> str:
    """Text that cannot start a new line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
