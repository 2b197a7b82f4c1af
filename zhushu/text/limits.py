"""The limits on input, each well above real use: the longest commentaries have a few million characters."""

from zhushu.text.errors import InputError, Wording

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 64 * MEGABYTE  # one uploaded file or archive
MAX_UNPACKED_BYTES = 128 * MEGABYTE  # all files of one edition together, or the parts of a .docx
MAX_FILES = 2000  # in one edition, archive or .docx; the longest series have about a thousand juan
MAX_XML_DEPTH = 100  # nested elements in XML or HTML; real TEI and Word files stay under 30


def check_file_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            "{name} is larger than {most} MB. Split it into smaller files.", name=name, most=MAX_FILE_BYTES // MEGABYTE
        )


def check_file_set(name: str | Wording, count: int, size: int) -> None:
    if count > MAX_FILES:
        raise InputError(
            "{name} holds more than {most} files. Give only the files of one edition.", name=name, most=MAX_FILES
        )
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            "{name} holds more than {most} MB when unpacked. Give only the text files of one edition.",
            name=name,
            most=MAX_UNPACKED_BYTES // MEGABYTE,
        )
