"""An xlsx file as its parts. A part that is not asked for is copied byte for byte, so nothing is lost."""

import io
import posixpath
import zipfile
from typing import Any

from lxml import etree

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPES = "[Content_Types].xml"
_PLAIN_BOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def child(parent: Any, name: str, /, **attributes: Any) -> Any:
    """A new last child, in its parent's namespace."""
    tag = etree.QName(etree.QName(parent).namespace, name)
    return etree.SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})


class Package:
    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self._parts = {_key(name): (name, archive.read(name)) for name in archive.namelist()}
        self._trees: dict[str, Any] = {}

    def read(self, part: str) -> bytes:
        return self._parts[_key(part)][1]

    def write(self, part: str, content: bytes) -> None:
        self._parts[_key(part)] = self._parts.get(_key(part), (part,))[0], content

    def tree(self, part: str) -> Any:
        """A part's XML, which is saved as it is left."""
        if _key(part) not in self._trees:
            parser = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
            self._trees[_key(part)] = etree.fromstring(self.read(part), parser)
        return self._trees[_key(part)]

    def _links(self, part: str) -> Any:
        folder, name = posixpath.split(part)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        if _key(links) not in self._parts:
            self.write(links, f'<Relationships xmlns="{_LINKS}"/>'.encode())
        return self.tree(links)

    def linked(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that a part links to, by the link's id. The package itself is the part ``""``."""
        links = (link for link in self._links(part) if link.get("Type", "").endswith(f"/{kind}"))
        targets = {link.get("Id"): posixpath.join(posixpath.dirname(part), link.get("Target")) for link in links}
        return {key: posixpath.normpath(target).lstrip("/") for key, target in targets.items()}

    def add(self, owner: str, kind: str, name: str, content_type: str, content: str) -> tuple[str, str]:
        """Adds a part, with the first free number for any ``{}`` in its name. Returns the link's id and the name."""
        numbers = range(1, len(self._parts) + 2)
        part = next((name.format(number) for number in numbers if _key(name.format(number)) not in self._parts), name)
        self.write(part, content.encode())
        child(self.tree(_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)
        links = self._links(owner)
        taken = {link.get("Id") for link in links}
        link_id = next(f"rId{number}" for number in range(1, len(taken) + 2) if f"rId{number}" not in taken)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        child(links, "Relationship", Id=link_id, Type=f"{RELATIONS}/{kind}", Target=target)
        return link_id, part

    def drop_macros(self, workbook: str) -> None:
        """Excel does not open a file with macros under the name .xlsx."""
        for link in [link for link in self._links(workbook) if link.get("Type", "").endswith("/vbaProject")]:
            link.getparent().remove(link)
        self._parts = {key: part for key, part in self._parts.items() if "vbaproject" not in key}
        for entry in list(self.tree(_TYPES)):
            if "vbaproject" in entry.get("PartName", "").lower():
                entry.getparent().remove(entry)
            elif "macroEnabled.main" in entry.get("ContentType", ""):
                entry.set("ContentType", _PLAIN_BOOK)

    def content(self) -> bytes:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for key, (name, content) in self._parts.items():
                if key in self._trees:
                    content = etree.tostring(self._trees[key], xml_declaration=True, encoding="UTF-8", standalone=True)
                archive.writestr(name, content)
        return buffer.getvalue()
