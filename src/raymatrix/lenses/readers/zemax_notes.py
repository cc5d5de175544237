"""What a .zmx file holds that was chosen among or set aside."""

from collections.abc import Callable, Iterator, Sequence

from raymatrix.lenses.readers.zemax_lines import Block, Document
from raymatrix.lenses.readers.zemax_surfaces import kind_of
from raymatrix.lenses.readers.zemax_system import Settings, field_points

_APERTURES = ("CLAP", "OBSC", "SQAP", "SQOB", "ELAP", "ELOB", "SPID", "UDAD", "USAP", "USOB", "OBDC")
_VIGNETTING = ("VDXN", "VDYN", "VCXN", "VCYN", "VANN", "ZVDX", "ZVDY", "ZVCX", "ZVCY", "ZVAN")
_KNOWN = frozenset(
    (
        *("TYPE", "CURV", "CONI", "DISZ", "GLAS", "STOP", "PARM", "XDAT", "DIAM", "SCBD", *_APERTURES),
        # drawing, labels, coatings, edges and physical optics
        *("COMM", "HIDE", "SLAB", "SSID", "MIRR", "COAT", "FIMP", "POPS", "FLAP", "MEMA", "OEMA", "TCED"),
        # variables and solves, whose results the file holds too
        *("VCON", "VDSZ", "VPAR", "VCUR", "PPAR", "PZUP", "PCON", "PCAP", "MAZH", "CHZH", "EDGE", "TPOS"),
    )
)


def notes(file: Document, given: Settings) -> Iterator[str]:
    yield from _of_system(file, given)
    yield from _of_ends(file)
    surfaces = file.surfaces
    if not any(surface.all("STOP") for surface in surfaces):
        yield "no surface is marked as the stop, so the first is taken"
    if where := _where(surfaces[:-1], lambda surface: not surface.all("DISZ")):
        yield f"no thickness (DISZ) is given at {where}; 0 is taken"
    if where := _where(surfaces, lambda surface: bool(surface.all(*_APERTURES))):
        yield f"the apertures and obscurations at {where} are set aside: no ray is clipped"
    if unknown := sorted({keyword for surface in surfaces for keyword in surface.lines} - _KNOWN):
        where = _where(surfaces, lambda surface: not _KNOWN.issuperset(surface.lines))
        shown = ", ".join(ascii(keyword[:12])[1:-1] for keyword in unknown[:10])
        yield f"lines that are not understood are set aside at {where}: {shown}"


def _where(surfaces: Sequence[Block], test: Callable[[Block], bool]) -> str:
    numbers = [str(number) for number, surface in enumerate(surfaces) if test(surface)]
    return f"surface{'s' * (len(numbers) > 1)} {', '.join(numbers)}" if numbers else ""


def _of_system(file: Document, given: Settings) -> Iterator[str]:
    system = file.system
    if (line := system.one("MNUM") or file.trailer.one("MNUM")) and line.whole(0) > 1:
        which = f"configuration {line.whole(1)}" if len(line.words) > 1 else "the configuration"
        yield (
            f"the file has {line.whole(0)} configurations; {which}, current when it was saved, is used. "
            "For another, make it current in Zemax and save again"
        )
    if not system.all("UNIT"):
        yield "the file names no unit, so lengths are taken as mm"
    if any(any(line.values()[: given.fields or None]) for line in system.all(*_VIGNETTING)):
        yield "vignetting factors are set aside: every field has the full pupil"
    if any(x for x, _ in field_points(system, given.fields)):
        yield "some field points lie off the y axis; the field is the distance of the farthest from the axis"
    if (line := system.one("RAIM")) and line.whole(1, 0):
        yield "the file turns ray aiming on: its rays are those of stop coordinates, not pupil coordinates"
    if (line := system.one("ENVD")) and (line.exact(0, 20) != 20 or line.exact(1, 1) != 1):
        yield (
            f"the file's environment ({float(line.exact(0)):g} °C, {float(line.exact(1, 1)):g} atm) is "
            "set aside: indices are those of the catalogues, relative to air"
        )


def _of_ends(file: Document) -> Iterator[str]:
    first, before, image = file.surfaces[0], file.surfaces[-2], file.surfaces[-1]
    for what, number, surface in (("object", 0, first), ("image", len(file.surfaces) - 1, image)):
        if surface.exact("CURV") or kind_of(surface) not in ("STANDARD", "COORDBRK"):
            yield f"the {what} surface ({number}) is not a plane in the file; its vertex plane is used"
    last, beyond = before.one("GLAS"), image.one("GLAS")
    if beyond and beyond.words and (not last or last.words[:1] != beyond.words[:1]):
        yield "the glass on the image surface is set aside: rays end in the medium before it"
    if not file.trailer.lines and (not image.all("DISZ") or image.exact("DISZ")):
        yield f"surface {len(file.surfaces) - 1} comes last, so it is the image; is the file cut short?"
