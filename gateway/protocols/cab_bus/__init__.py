"""The RS-485 bus between two train protection units (ATP) and two driver displays (MMI)."""
