"""Materials, and the update of many points in one call."""

from __future__ import annotations

import math
import numbers
import weakref
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Arguments, Array, checked, transpose_each
from ._errors import CutError, InputError
from ._library import CUT, OK, last_error, library
from ._program import Source, ask_about, whole_file


class Layout(IntEnum):
    """The components of stress and strain that an element has. The value is 10 NDI + NSHR."""

    SOLID = 33
    """11, 22, 33, 12, 13, 23."""
    PLANE_STRAIN = 31
    """11, 22, 33, 12; also axisymmetry."""
    PLANE_STRESS = 21
    """11, 22, 12; the other stresses are zero, as in the layouts below."""
    BIAXIAL = 20
    """11, 22."""
    BEAM_TWO_SHEARS = 12
    """11, 12, 13."""
    BEAM = 11
    """11, 12."""
    UNIAXIAL = 10
    """11."""

    @property
    def components(self) -> int:
        """The length of a stress or a strain."""
        return sum(divmod(self.value, 10))


class Material:
    """A model with its constants. It never changes, and any number of threads may share it.

    `load` makes one from keys. This constructor takes the name and the constants of a card.
    """

    def __init__(self, name: str, props: ArrayLike) -> None:
        constants = np.array(props, dtype=np.float64)
        if constants.ndim != 1:
            raise ValueError(f"props must be a flat list, but has shape {constants.shape}")
        if "\0" in name:
            raise InputError(f"the name {name!r} holds a NUL")
        c = library()
        handle = c.phasemat_material_new(name.encode(), constants.ctypes.data, constants.size)
        if not handle:
            raise InputError(last_error())
        # Not at exit, when a daemon thread may still be in an update.
        weakref.finalize(self, c.phasemat_material_free, handle).atexit = False
        constants.flags.writeable = False
        self._name, self._props, self._handle = name, constants, handle
        self._state_names = tuple(
            c.phasemat_state_name(handle, index).decode()
            for index in range(c.phasemat_state_size(handle))
        )
        self._symmetric = bool(c.phasemat_is_symmetric(handle))
        self._rate_dependent = bool(c.phasemat_is_rate_dependent(handle))

    @property
    def name(self) -> str:
        """The name that selects the model."""
        return self._name

    @property
    def props(self) -> Array:
        """The constants, as a UMAT gets them. Read-only."""
        return self._props

    @property
    def state_names(self) -> tuple[str, ...]:
        """The name of each state variable."""
        return self._state_names

    @property
    def symmetric(self) -> bool:
        """Whether the tangent is always symmetric."""
        return self._symmetric

    @property
    def rate_dependent(self) -> bool:
        """Whether the increment of time affects the answer."""
        return self._rate_dependent

    def initial_state(self, *points: int, temperature: float | Array | None = None) -> Array:
        """The virgin state, with shape (*points, len(state_names)).

        Args:
            temperature: That at which the points are free of stress, if the constants depend on
                it. By default it is the one at the end of the first update.
        """
        state = np.zeros((*points, len(self._state_names)))
        if temperature is not None and "TEMP_LAST" in self._state_names:
            state[..., self._state_names.index("TEMP_LAST")] = temperature
            state[..., self._state_names.index("TEMP_KNOWN")] = 1.0
        return state

    def update(
        self,
        dstrain: Array,
        stress: Array,
        state: Array,
        tangent: Array | None = None,
        *,
        dt: float | None = None,
        temperature: float | Array | None = None,
        layout: Layout = Layout.SOLID,
        rotation: Array | None = None,
        energies: Array | None = None,
    ) -> None:
        """Integrates one increment at every point, in place and with the GIL released.

        Arrays are C-contiguous float64. Their leading axes, if any, count the points and are the
        same in all. With n the number of components in `layout`:

        Args:
            dstrain: (..., n). The increment of strain, with engineering shears.
            stress: (..., n), in and out. The Cauchy stress.
            state: (..., len(state_names)), in and out.
            tangent: (..., n, n), out. `[..., i, j]` is d stress[i] / d dstrain[j].
            dt: The increment of time. A rate-dependent material needs it.
            temperature: That at the end of the increment: one for all points, or one for each.
                A material with any key of temperature needs it; for others it is 0 by default.
            layout: The element's components.
            rotation: (..., 3, 3). The increment of rotation, by which the caller has already
                turned `stress`. The update turns `state`.
            energies: (..., 3), per unit volume. The elastic energy is set; the plastic and the
                creep dissipation are added to.

        Raises:
            CutError: Some points failed and are unchanged. The others are updated.
            InputError: The state of a point is impossible. The others are updated.
            TypeError, ValueError: An argument is wrong. Nothing is changed.
        """
        layout = Layout(layout)
        n, points = layout.components, checked("dstrain", dstrain).shape[:-1]
        arrays = Arguments(points)
        dstrain_at = arrays.address("dstrain", dstrain, n)
        stress_at = arrays.address("stress", stress, n, written=True)
        state_at = arrays.address("state", state, len(self._state_names), written=True)
        tangent_at = energies_at = rotation_at = temperatures_at = None
        if tangent is not None:
            tangent_at = arrays.address("tangent", tangent, n, n, written=True)
        if energies is not None:
            energies_at = arrays.address("energies", energies, 3, written=True)
        if rotation is not None:
            arrays.address("rotation", rotation, 3, 3)
            # The library stores matrices by columns.
            by_columns = rotation.swapaxes(-1, -2).copy()
            rotation_at = by_columns.ctypes.data
        if isinstance(temperature, np.ndarray):
            temperatures_at, uniform = arrays.address("temperature", temperature), 0.0
        else:
            uniform = self._temperature(temperature)

        statuses = np.empty(points, dtype=np.intc)
        status = library().phasemat_update_batch(
            *(self._handle, layout, statuses.size, dstrain_at, self._time(dt), uniform),
            *(temperatures_at, rotation_at, stress_at, state_at, tangent_at, energies_at),
            statuses.ctypes.data,
        )
        # The tangent of a viscous increment that was divided is not quite symmetric.
        if tangent is not None and (self._rate_dependent or not self._symmetric):
            transpose_each(tangent)
        if status not in (OK, CUT):
            raise InputError(last_error())
        if status == CUT:
            raise CutError(last_error(), np.asarray(statuses != OK))

    def _time(self, dt: float | None) -> float:
        if dt is None:
            if self._rate_dependent:
                raise TypeError(f"material {self._name} is rate-dependent, so update needs dt")
            return 1.0
        if _finite("dt", dt) < 0:
            raise ValueError(f"dt must be at least 0, but is {dt}")
        return float(dt)

    def _temperature(self, temperature: float | None) -> float:
        if temperature is not None:
            return _finite("temperature", temperature)
        if "TEMP_LAST" in self._state_names:
            raise TypeError(f"material {self._name} depends on temperature, so update needs one")
        return 0.0

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy gets a handle of its own: this one is freed with this object.
        return type(self), (self._name, self._props)

    def __repr__(self) -> str:
        return f"<phasemat.Material {self._name} with {self._props.size} constants>"


def _finite(name: str, value: object) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, but is {type(value).__name__}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, but is {value}")
    return float(value)


def load(source: Source) -> Material:
    """Makes a material from a material or case file, or from a dict.

    The dict holds the keys of `[material]`, or a whole file's.

    Raises:
        InputError: With the program's message, which names the key and the remedy.
    """
    name, *props = ask_about(["props"], whole_file(source), InputError).warned().decode().split()
    return Material(name, [float(constant) for constant in props])
