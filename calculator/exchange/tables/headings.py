"""The titles and column headings that more than one module names. Our own files are read back by these."""

# Titles of tables. The first also marks a file as ours.
MARK = "WorksNoise calculation"
TOTALS = "Totals"
EQUIPMENT = "Equipment"
PERIODS = "Periods worked"
VIBRATION = "Vibration"
NEIGHBOURS = "Neighbours"
ACTIVITIES = "Activities"
BARRIERS = "Barriers"
PROJECT_LIMITS = "Project limits"
BANDS = "Project limits with their own hours"
CONFIRMATIONS = "Confirmations"
DOUBTS = "Questions, as exported"

# Columns that say which part of the document a row is.
ACTIVITY_NO = "Activity no."
RECEIVER_NO = "Neighbour no."
ROW_NO = "Row no."
PERIOD_KEY = "Period code"
DOUBT_KEY = "Doubt code"
REASON = "Reason"

# Calculated columns.
LIBRARY_NAME = "Library name"
LIBRARY_LEVEL = "Library level at 10 m (dB)"
START_LEVEL = "Level used, at 10 m (dB)"
ITEM_LEVEL = "LAeq (dB)"
SOURCE_LEVEL = "Level as one source (dB)"
SOURCES = "Sources"
MACHINES = "Machines counted"
SHARE = "Share of total (%)"
MAXIMUM = "LAFmax (dB)"
LEAST_MAXIMUM = "LAFmax is at least (dB)"
WARNINGS = "Warnings"
DOUBTS_RISE = "Open questions could add (dB)"
TOTAL = "Total LAeq (dB)"
AVERAGING = "For time not worked (dB)"
PERIOD_LENGTH = "Averaged over (h)"
LIMIT = "LAeq limit (dB)"
MARGIN = "LAeq margin (dB under)"
MAX_LIMIT = "LAFmax limit (dB)"
MAX_MARGIN = "LAFmax margin (dB under)"

# Figures that stand in for an input, where they were worked out and not typed.
WORKED_OUT = {
    "distance_m": "Distance worked out (m)",
    "site_length_m": "Site length on the plan (m)",
    "angle_of_view_deg": "Angle on the plan (degrees)",
    "assessment_period_h": PERIOD_LENGTH,
    "screening_db": "Barrier on the plan (dB)",
    "maximum_screening_db": "Barrier, for LAFmax (dB)",
}

# A column for each kind of correction, by the keys of the terms that it holds.
CORRECTIONS = {
    "distance": "For distance (dB)",
    "road_distance": "For distance (dB)",
    "quantity": "For quantity (dB)",
    "passes": "For quantity (dB)",
    "speed": "For speed (dB)",
    "time": "For time (dB)",
    "duration": "For hours worked (dB)",
    "slow": "For movement (dB)",
    "angle": "For angle of view (dB)",
    "engines": "For twin engines (dB)",
    "rounding": "For rounding (dB)",
    "ground": "For ground (dB)",
    "barrier": "For barrier (dB)",
    "screening": "For screening (dB)",
    "facade": "For façade (dB)",
    "reverberation": "For reverberation (dB)",
    "road_constant": "Passing-vehicle constant (dB)",
}


def correction_heading(term_key: str) -> str:
    """The heading of a term's column. A term that is not in `CORRECTIONS` is headed by its key."""
    if term_key in CORRECTIONS:
        return CORRECTIONS[term_key]
    return f"Correction for {term_key.replace('_', ' ')} (dB)"
