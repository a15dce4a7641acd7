"""Writes small Access 2000 files after mdbtools' HACKING.md. They hold tables and a catalogue, and no index."""

import struct

PAGE = 4096
_TYPES = {bool: (1, ""), int: (4, "<i"), float: (7, "<d"), str: (10, "")}


def _text(text, compressed):
    if not compressed:
        return text.encode("utf-16-le")
    stored, wide = b"\xff\xfe", False
    for letter in text:
        stored += b"\0" * (wide != (ord(letter) > 255))
        wide = ord(letter) > 255
        stored += letter.encode("utf-16-le" if wide else "latin-1")
    return stored


def _definition(headers, kinds, length):
    fields, names, fixed, variable = b"", b"", 0, 0
    for number, (header, kind) in enumerate(zip(headers, kinds, strict=True)):
        code, form = _TYPES[kind]
        size = struct.calcsize(form)
        fields += struct.pack("<B4x3H4xBx4x2H", code, number, variable, number, 2 + (kind is not str), fixed, size)
        names += struct.pack("<H", 2 * len(header)) + header.encode("utf-16-le")
        fixed, variable = fixed + size, variable + (kind is str)
    head = struct.pack("<2s14xI20xB3H16x", b"\2\1", length, 0x4E, len(headers), variable, len(headers))
    return (head + fields + names).ljust(PAGE, b"\0")


def _row(cells, kinds, compressed):
    pairs = list(zip(cells, kinds, strict=True))
    row = struct.pack("<H", len(cells))
    row += b"".join(struct.pack(_TYPES[kind][1], cell or 0) for cell, kind in pairs if kind in (int, float))
    offsets = [len(row)]
    for cell in (cell for cell, kind in pairs if kind is str):
        row += _text(cell, compressed) if cell else b""
        offsets.append(len(row))
    if len(offsets) > 1:
        row += struct.pack(f"<{len(offsets) + 1}H", *offsets[::-1], len(offsets) - 1)
    mask = sum(1 << number for number, cell in enumerate(cells) if cell is not None and cell is not False)
    return row + mask.to_bytes((len(cells) + 7) // 8, "little")


def _data_page(owner, rows):
    """`rows` are pairs of a flag and the bytes."""
    head, tail = struct.pack("<2s2xI4xH", b"\1\1", owner, len(rows)), b""
    for flag, row in rows:
        tail = row + tail
        head += struct.pack("<H", PAGE - len(tail) | flag)
    return head.ljust(PAGE - len(tail), b"\0") + tail


def access_file(tables, compressed=False, edited=False, per_page=2):
    """`tables` has, by title, the headers and the rows. `edited` gives each page a deleted and a moved row."""
    pages = [b"\0\1\0\0Standard Jet DB\0\1".ljust(PAGE, b"\0"), bytes(PAGE)]
    catalogue = [["Id", "Name", "Type", "Flags"], *([3 + n, title, 1, 0] for n, title in enumerate(tables))]
    catalogue.append([2, "MSysObjects", 1, 2])
    stored = []
    for headers, *rows in (catalogue, *tables.values()):
        kinds = [next((type(row[n]) for row in rows if row[n] is not None), str) for n in range(len(headers))]
        stored.append([_row(row, kinds, compressed) for row in rows])
        pages.append(_definition(headers, kinds, len(rows)))
    for owner, rows in enumerate(stored, 2):
        for start in range(0, len(rows), per_page):
            slots = [(0, row) for row in rows[start : start + per_page]]
            if edited:
                pages.append(_data_page(owner, [(0x8000, slots[0][1])]))
                slots[:1] = [(0x8000, rows[0]), (0x4000, struct.pack("<I", (len(pages) - 1) << 8))]
            pages.append(_data_page(owner, slots))
    return b"".join(pages)


def access_97_file(title, headers, *rows):
    """One table of texts and numbers, in the older layout: half the page, one-byte offsets, and a code page."""
    page = PAGE // 2
    pages = [b"\0\1\0\0Standard Jet DB\0".ljust(page, b"\0"), bytes(page)]
    tables = [(["Id", "Name", "Type"], [[3, title, 1]]), (headers, rows)]
    for names, records in tables:
        fields, fixed, variable = b"", 0, 0
        for number, cell in enumerate(records[0]):
            code, form = _TYPES[type(cell)]
            size = struct.calcsize(form)
            fields += struct.pack("<B3H6xB2H", code, number, variable, number, 2 + bool(size), fixed, size)
            fixed, variable = fixed + size, variable + (not size)
        head = struct.pack("<2s10xI4xB3H16x", b"\2\1", len(records), 0x4E, len(names), variable, len(names))
        pages.append((head + fields + b"".join(bytes([len(one)]) + one.encode() for one in names)).ljust(page, b"\0"))
    for owner, (_, records) in enumerate(tables, 2):
        head, tail = struct.pack("<2s2xIH", b"\1\1", owner, len(records)), b""
        for cells in records:
            tail = _row_97(cells) + tail
            head += struct.pack("<H", page - len(tail))
        pages.append(head.ljust(page - len(tail), b"\0") + tail)
    return b"".join(pages)


def _row_97(cells):
    row = bytes([len(cells)]) + b"".join(struct.pack(_TYPES[type(c)][1], c) for c in cells if not isinstance(c, str))
    offsets = [len(row)]
    for text in (cell for cell in cells if isinstance(cell, str)):
        row += text.encode("cp1254")
        offsets.append(len(row))
    return row + bytes([*offsets[::-1], len(offsets) - 1, 2 ** len(cells) - 1])
