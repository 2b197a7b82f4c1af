"""Parses XML and HTML without entities, the network or unbounded nesting."""

import re

from lxml import etree

from zhushu.text import limits
from zhushu.text.characters import encode_entities
from zhushu.text.errors import InputError

Element = etree._Element


def parse_xml(text: str, name: str) -> Element:
    if "<!ENTITY" in text:
        raise InputError(
            "{name} declares XML entities, which are never loaded. Write the characters themselves.", name=name
        )
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,  # a whole book may be one text node; size and depth have limits of their own
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    try:
        root = etree.fromstring(encode_entities(text).lstrip().encode(), parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise _too_deep(name) from error
        raise InputError(
            "{name} is not well-formed XML: {detail}. Correct it and try again.", name=name, detail=error.msg
        ) from error
    for entity in root.iter(etree.Entity):
        raise InputError(
            "{name} uses the entity {entity}, which is never loaded. Write the character itself.",
            name=name,
            entity=str(entity.text),
        )
    return _checked(root, name)


def parse_html(text: str, name: str) -> Element:
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(encode_entities(text).encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError("{name} cannot be read as HTML. Save the page again.", name=name) from error
    return _checked(etree.Element("html") if root is None else root, name)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def flow(text: str | None) -> str:
    """Text without the white space that only lays out its source: a space stays between Latin words alone."""
    text = re.sub(r"[ \t\n\r]+", lambda gap: " " if gap[0] == " " else "\n", text or "")
    return re.sub(r"(?<=[!-~])\n(?=[!-~])", " ", text).replace("\n", "")


def _checked(root: Element, name: str) -> Element:
    level = [root]
    for _ in range(limits.MAX_XML_DEPTH):
        level = [child for element in level for child in element]
    if level:
        raise _too_deep(name)
    return root


def _too_deep(name: str) -> InputError:
    return InputError(
        "{name} nests its elements more than {most} deep. Save it as plain text.", name=name, most=limits.MAX_XML_DEPTH
    )
