"""Each section's title and starting text. The text holds no figure, so accepted words do not go out of date."""

TITLES = {
    "introduction": "Introduction and contacts",
    "works": "The works and their stages",
    "criteria": "Criteria and designation conditions",
    "neighbours": "Affected neighbours",
    "engagement": "Engagement",
    "noise": "Noise sources",
    "vibration": "Vibration sources",
    "blasting": "Blasting",
    "mitigation": "Mitigation",
    "schedules": "When a Schedule is needed",
    "monitoring": "Monitoring",
    "complaints": "Complaints",
    "records": "Records, audits and reviews",
    "training": "Training",
}
ONLY_IN_FULL = ("engagement", "records", "training")

_TEXTS = {
    "works": "The table lists the activities that are typical of each stage, with the dates and times now expected. "
    "We will update it when the programme or the methods change.",
    "criteria": "We will keep within these limits wherever that is practicable. Where it is not, we will prepare a "
    "Schedule before the work starts.",
    "neighbours": "We predict noise and vibration at the buildings near the works. Each Schedule checks again who is "
    "affected, for its own place and hours.",
    "engagement": "Before work starts near them, we will tell affected neighbours what we will do, when, for how long "
    "and whom to ring. We will ask which times matter most to them, and tell them when our plans change. We will "
    "record each contact.",
    "noise": "A setback distance is how far the work must be from a home to meet a limit. We use these distances to "
    "see early which work needs a Schedule. They are predictions, and we will check them by measuring.",
    "vibration": "People feel vibration well below the level that damages buildings, so we assess both. Where a "
    "building is predicted to be over a criterion for damage, we will ask its owner to let us survey it before and "
    "after the work.",
    "blasting": "We will prepare a Schedule before any blasting, and tell neighbours the time of each blast. We will "
    "measure vibration and airblast from the first blasts, and use the readings to set later charges.",
    "mitigation": "We will consider these measures in order, and use each as far as is practicable.\n\n"
    "First, time the work to avoid nights and other sensitive times.\n\n"
    "Second, talk with neighbours, so that they can plan around it.\n\n"
    "Third, choose quieter equipment and methods.\n\n"
    "Fourth, use screens, enclosures or barriers.\n\n"
    "Fifth, offer neighbours somewhere else to stay.\n\n"
    "Last, for long works, improve the sound insulation or ventilation of their buildings.",
    "schedules": "A Schedule assesses one activity at one place. The contractor prepares one for any work that may be "
    "over a limit. It gives the dates, the predictions, the mitigation, how neighbours will be told and what will be "
    "measured.\n\nThe environment manager approves it, returns it or sends it to the council. The work does not start "
    "until the Schedule is approved or accepted.",
    "monitoring": "We will measure when a noisy activity first starts, when a Schedule says to, and when a complaint "
    "calls for it. We will compare each reading with the limit and the prediction. If it is over the limit, we will "
    "find the cause and record what we did. The council can see the readings and a monthly report.",
    "complaints": "We will record each complaint: when and where it arose, what was heard or felt, and how to reach "
    "the person. We will find what was working, act on it, tell the person what we did, and check back before we "
    "close it.",
    "records": "We will keep each version of this plan, the Schedules and their calculations, readings, calibration "
    "certificates, building surveys, contacts and complaints.\n\nThe environment manager will inspect the site "
    "against each Schedule when its work starts, and audit these records at each new stage. We will review this plan "
    "when the methods, the limits or the conditions change, or when readings or complaints show that it is not "
    "working. Each new version goes to the council.",
    "training": "Everyone who works on site will have an induction on noise and vibration, and sign the sheet that "
    "follows. Before work under a Schedule, the supervisor will brief the crew on it.",
}
_NIGHT_WORK = " Before night work, we will write to each neighbour who is predicted to be over a limit."


def starting_text(key: str, *, in_full: bool, has_night_work: bool) -> str:
    if key == "introduction":
        return _introduction(in_full=in_full)
    if key == "engagement" and has_night_work:
        return _TEXTS[key] + _NIGHT_WORK
    return _TEXTS[key]


def _introduction(*, in_full: bool) -> str:
    if in_full:
        return (
            "This plan says how we will manage construction noise and vibration on this project. It applies to "
            "everyone who works on the site. The environment manager keeps it up to date."
        )
    return (
        "This section of the project’s environmental plan says how we will manage construction noise and vibration. "
        "We will follow the wider plan for engagement, records, audits and training."
    )
