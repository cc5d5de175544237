"""Sequential Zemax .zmx files. Solves are not worked again: the file holds their results."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf
from pathlib import Path

from raymatrix.errors import InputError, located
from raymatrix.files import read_text
from raymatrix.lenses.glass.media import Overrides, media
from raymatrix.lenses.prescription import Conic, Interface, Medium, Prescription
from raymatrix.lenses.readers import numbers, zemax_surfaces, zemax_system
from raymatrix.lenses.readers.limits import MAX_ZMX_BYTES, check
from raymatrix.lenses.readers.telecentric import telecentric
from raymatrix.lenses.readers.zemax_lines import Block, Document, document
from raymatrix.lenses.readers.zemax_notes import notes

_INFINITY = 10**10  # in lens units


def read_zemax(path: Path, user: Overrides) -> Prescription:
    text = read_text(path, MAX_ZMX_BYTES)
    with located(path):
        file = document(text)
        _refuse_unsupported(file)
        return _lens(file, path.stem, user)


def _refuse_unsupported(file: Document) -> None:
    if (mode := file.system.one("MODE")) and mode.word(0) != "SEQ":
        raise InputError(f"{mode.place}: the file is non-sequential; only sequential lenses can be read")
    zemax_surfaces.refuse_unsupported(file.surfaces)
    if len(file.surfaces) < 3:
        raise InputError(
            f"has {len(file.surfaces)} SURF lines, and a lens needs an object, a surface and an image; is it a "
            "whole .zmx file?"
        )


def _lens(file: Document, name: str, user: Overrides) -> Prescription:
    system, surfaces = file.system, file.surfaces
    given, scale, stop = zemax_system.settings(system), zemax_system.unit(system), _stop(surfaces)
    wavelength = zemax_system.wavelength(system, given.wavelengths)
    aperture = zemax_system.aperture(system, surfaces[stop], scale)
    if not surfaces[0].all("DISZ") or zemax_surfaces.is_mirror(surfaces[0]):
        raise InputError("surface 0, the object, needs a distance (DISZ) and cannot be a mirror")
    listed = list(
        dict.fromkeys(w.upper().removesuffix(".AGF") for line in system.all("GCAT") for w in line.words)
    )
    found, remarks = media(zemax_surfaces.materials(surfaces[:-1], user.indices), wavelength, listed, user)
    interfaces = [_interface(n, surfaces[n], found[n], scale) for n in range(1, len(surfaces) - 1)]
    if endless := interfaces[-1].thickness == inf:
        interfaces[-1] = replace(interfaces[-1], thickness=0.0)
        remarks.append("the image is at infinity, so the lens is taken as afocal")
    if stop > len(interfaces):  # the image surface, as at the eye behind an eyepiece
        interfaces.append(Interface(stop, Conic(0.0), 0.0, found[-1]))
    lens = Prescription(
        name=" ".join(word for line in system.all("NAME")[:1] for word in line.words) or name,
        wavelength=wavelength,
        object_distance=_thickness(surfaces[0], scale),
        object_medium=found[0],
        interfaces=tuple(interfaces),
        stop=stop - 1,
        aperture=aperture,
        field=zemax_system.field(system, given, scale),
        afocal=given.afocal or endless,
        notes=(*notes(file, given), *remarks),
    )
    if not given.telecentric:
        return lens
    check(lens)
    return telecentric(lens)


def _stop(surfaces: Sequence[Block]) -> int:
    stops = [number for number, surface in enumerate(surfaces) if surface.all("STOP")] or [1]
    if len(stops) > 1:
        raise InputError(f"surfaces {stops[0]} and {stops[1]} are both the stop; keep one")
    if stops == [0]:
        raise InputError("surface 0, the object, cannot be the stop; make another surface the stop")
    return stops[0]


def _interface(number: int, surface: Block, medium: Medium, scale: Fraction) -> Interface:
    with located(f"surface {number}"):
        return Interface(
            number=number,
            form=zemax_surfaces.form(surface, scale),
            thickness=_thickness(surface, scale),
            medium=medium,
            mirror=zemax_surfaces.is_mirror(surface),
            semi_diameter=float(abs(surface.exact("DIAM")) * scale) or None,
        )


def _thickness(surface: Block, scale: Fraction) -> float:
    line = surface.one("DISZ")
    if line and (numbers.is_infinite(line.word(0)) or abs(line.exact(0)) >= _INFINITY):
        return inf
    return float(surface.exact("DISZ") * scale)
