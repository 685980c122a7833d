"""Every fault that is planted to test `hil-rig explore`, and the elements to try them on."""

from tests.mutants import indicator_catalogue, point_catalogue, signal_catalogue

ELEMENTS = point_catalogue.ELEMENTS | signal_catalogue.ELEMENTS | indicator_catalogue.ELEMENTS
MUTANTS = point_catalogue.MUTANTS + signal_catalogue.MUTANTS + indicator_catalogue.MUTANTS
