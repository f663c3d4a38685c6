"""The public writer of estimated types, as a file that a plant can include."""

from gdm.formats.native.type_files import save_types

__all__ = ["save_types"]
