"""The units in which results are shown to people."""

# For each SI unit, what `--units si` and `--units us` show.
_SHOWN = {
    "m": ("m", "ft"),
    "m2": ("m2", "ft2"),
    "m/s": ("m/s", "ft/s"),
    "m3/s": ("m3/s", "gpm"),
    "kg/s": ("kg/s", "lb/s"),
    "kg/m3": ("kg/m3", "lb/ft3"),
    "Pa": ("kPa", "psi"),
    "Pa/m": ("Pa/m", "psi/100ft"),
    "m/m": ("m/km", "ft/100ft"),
    "Pa s": ("Pa s", "cP"),
    "m2/s": ("m2/s", "ft2/s"),
    "J/kg": ("J/kg", "ft lbf/lb"),
    "W": ("kW", "hp"),
    "K": ("degC", "degF"),
    "rad": ("deg", "deg"),
}


def shown_unit(si_unit: str, system: str, chosen: tuple[str, str] | None = None) -> str:
    return (chosen or _SHOWN.get(si_unit, (si_unit, si_unit)))[system == "us"]
