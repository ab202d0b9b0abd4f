CUT = "The file is cut short: its end is missing."


class SigningError(Exception):
    """A key could not be loaded, or a document could not be signed. The message is fit to show to a user."""


class VerificationError(Exception):
    """A file is not, byte for byte, a document signed by a trusted key. The message says why."""


def appended(extra_bytes: int) -> VerificationError:
    counted = "1 byte was" if extra_bytes == 1 else f"{extra_bytes} bytes were"
    return VerificationError(f"{counted} appended after signing.")
