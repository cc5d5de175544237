"""From what a lens file says of its materials to indices, each with its source."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from raymatrix.errors import InputError, located, quoted
from raymatrix.lenses.glass import builtin
from raymatrix.lenses.glass.agf import Catalogue
from raymatrix.lenses.glass.dispersion import C_LINE, D_LINE, F_LINE, Glass, model_index
from raymatrix.lenses.prescription import AIR, Medium

MIN_INDEX, MAX_INDEX = 0.1, 100
SAME_GLASS = 2e-4  # makers' versions of one glass differ by less than this in index
MAX_OVERREACH = 1.25  # a formula is not used farther than this factor beyond its range of wavelengths
MODEL_SPAN = (0.365, 1.014)
_REMEDY = "give the index with --glass NAME=INDEX, or a catalogue with --catalogue FILE.agf"


@dataclass(frozen=True)
class Named:
    """A glass from a catalogue, with offsets to its index and Abbe number."""

    name: str
    nd_offset: float = 0.0
    vd_offset: float = 0.0


@dataclass(frozen=True)
class Model:
    nd: float
    vd: float
    deviation: float = 0.0


Material: TypeAlias = Medium | Named | Model


@dataclass(frozen=True)
class Overrides:
    """The user's own indices, by name in upper case, and catalogues."""

    indices: Mapping[str, float]
    catalogues: Sequence[Catalogue]


def checked_index(index: float) -> float:
    if not MIN_INDEX <= index <= MAX_INDEX:
        raise InputError(f"{index:g} is no refractive index; one lies between {MIN_INDEX} and {MAX_INDEX}")
    return index


def media(
    materials: Sequence[Material | None], wavelength: float, listed: Sequence[str], user: Overrides
) -> tuple[list[Medium], list[str]]:
    """The medium after the object (number 0) and after each surface, and notes. None continues the last one.

    `listed` holds the catalogues that the lens file names, in its order.
    """
    names = list(dict.fromkeys(one.name for one in materials if isinstance(one, Named)))
    glasses, notes = _choose([name for name in names if name not in user.indices], wavelength, listed, user)
    notes += [f"--glass {name} was not used: the lens has no such glass" for name in user.indices if name not in names]
    if not MODEL_SPAN[0] <= wavelength <= MODEL_SPAN[1] and any(isinstance(m, Model) and m.vd for m in materials):
        notes.append(f"model glasses are made for visible light; at {wavelength:g} µm their index is rough")
    found = [AIR]
    for number, material in enumerate(materials):
        with located(f"surface {number}" if number else "the object"):
            medium = _medium(material, wavelength, glasses, user) if material else found[-1]
            checked_index(medium.index)
        found.append(medium)
    return found[1:], notes


def _medium(material: Material, wavelength: float, glasses: Mapping[str, Glass], user: Overrides) -> Medium:
    if isinstance(material, Medium):
        return material
    if isinstance(material, Model):
        nd, vd = checked_index(material.nd), material.vd
        if not vd:
            return Medium(f"{nd:.10g}", nd, "given in the file")
        index = model_index(nd, vd, material.deviation, wavelength)
        return Medium(f"nd {nd:.10g}, vd {vd:.10g}", index, "model glass, by Conrady's formula")
    if material.name in user.indices:
        return Medium(material.name, user.indices[material.name], "given with --glass")
    glass = glasses[material.name]
    if not (material.nd_offset or material.vd_offset):
        return Medium(material.name, glass.index(wavelength), glass.source)
    source = f"{glass.source}, offset by {material.nd_offset:g} in nd and {material.vd_offset:g} in vd"
    return Medium(material.name, glass.index(wavelength) + _offset(glass, material, wavelength), source)


def _offset(glass: Glass, named: Named, wavelength: float) -> float:
    """The difference of two model glasses, or far from visible light the index offset alone, as in Zemax."""
    nd, principal = glass.index(D_LINE), glass.index(F_LINE) - glass.index(C_LINE)
    if not (0.3 < wavelength < 2.5 and principal > 0):
        return named.nd_offset
    vd = (nd - 1) / principal
    shifted = model_index(nd + named.nd_offset, vd + named.vd_offset, 0, wavelength)
    return shifted - model_index(nd, vd, 0, wavelength)


def _choose(
    names: Sequence[str], wavelength: float, listed: Sequence[str], user: Overrides
) -> tuple[dict[str, Glass], list[str]]:
    """A glass for each name, and notes; or one error that tells of every name that has none."""
    glasses, unknown, faults = {}, [], []
    notes: list[str] = []
    for name in names:
        own = [glass for catalogue in user.catalogues for glass in catalogue.find(name)]
        order = listed if own else [builtin.catalogue_named(one) for one in listed]
        found = own or builtin.find(name)
        first = next((one for one in order if any(glass.catalogue == one for glass in found)), None)
        candidates = [glass for glass in found if first in (None, glass.catalogue)]
        if not candidates:
            unknown.append(quoted(name))
            continue
        try:
            glass = glasses[name] = _one_of(candidates, wavelength)
        except InputError as error:
            faults.append(f"glass {quoted(name)} {error}")
            continue
        notes += _remarks(name, glass, candidates, wavelength)
        if not own and first is None and listed:
            notes.append(f"{name} was not found in {', '.join(listed)}; it is taken from {glass.catalogue}")
        elif not own and first and None in order[: order.index(first)]:
            notes.append(f"{name} is taken from {first}, since catalogue {listed[order.index(None)]} is not at hand")
    if unknown:
        faults.insert(0, f"unknown glass{'es' * (len(unknown) > 1)} {', '.join(unknown)}")
    if faults:
        raise InputError("; ".join([*faults, _REMEDY]))
    return glasses, notes


def _one_of(candidates: Sequence[Glass], wavelength: float) -> Glass:
    usable = [
        glass
        for glass in candidates
        if _covers(glass, wavelength, MAX_OVERREACH) and MIN_INDEX <= glass.index(wavelength) <= MAX_INDEX
    ]
    if not usable:
        glass = candidates[0]
        raise InputError(f"of {glass.source} has no index at {wavelength:g} µm{_range(glass)}")
    usable = [glass for glass in usable if _covers(glass, wavelength)] or usable
    indices = [glass.index(wavelength) for glass in usable]
    if max(indices) - min(indices) > SAME_GLASS:
        versions = ", ".join(f"{n:.5f} in {glass.source}" for glass, n in zip(usable, indices, strict=True))
        raise InputError(f"is ambiguous: {versions}; name one catalogue in the lens file (catalogues, or GCAT)")
    return usable[0]


def _covers(glass: Glass, wavelength: float, slack: float = 1 + 1e-6) -> bool:
    return not glass.span or glass.span[0] / slack <= wavelength <= glass.span[1] * slack


def _range(glass: Glass) -> str:
    return f" (its formula is for {glass.span[0]:g} to {glass.span[1]:g} µm)" if glass.span else ""


def _remarks(name: str, glass: Glass, candidates: Sequence[Glass], wavelength: float) -> Iterator[str]:
    if not _covers(glass, wavelength):
        yield f"the index of {name} at {wavelength:g} µm is extrapolated{_range(glass)}"
    if len(makers := dict.fromkeys(one.catalogue for one in candidates)) > 1:
        yield f"{name} is in the catalogues {', '.join(makers)}; {glass.catalogue} was used"
