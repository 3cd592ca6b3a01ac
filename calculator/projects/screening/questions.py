"""The Tier 2 screening of the guide's Table 7: does this project need a detailed assessment?"""

from collections.abc import Mapping

ANY_ONE = {
    "digging": "Will machines dig within 20 m of a sensitive building or a historic structure?",
    "vibratory_piling": "Will piles be vibrated in within 30 m of one?",
    "impact_piling": "Will piles be hammered in within 70 m of one?",
    "weekends": "Will there be weekend work within 50 m of a sensitive building?",
    "nights": "Will there be night work within 50 m of one?",
    "blasting": "Will there be blasting?",
    "absolute_limits": "Do the district plan or the designation conditions forbid ever going over a noise limit?",
}
ANY_THREE = {
    "near": "Is there a sensitive building within 100 m of the works?",
    "long": "Will work go on for more than 6 months within 100 m of one?",
    "tracked": "Will tracked machines be used?",
    "batching": "Will the site have a batching plant?",
    "rock_breaking": "Will rock be broken on site?",
    "local_roads": "Will fill, cut or bulk materials be carted on local roads, not state highways?",
    "sensitive": "Is any neighbour especially sensitive to noise, or has anyone here complained before?",
    "stricter": "Are the limits in the district plan or the designation conditions stricter than NZS 6803’s?",
}
QUESTIONS = ANY_ONE | ANY_THREE


def needs_tier_3(answers: Mapping[str, bool]) -> bool:
    yeses = {key for key in QUESTIONS if answers[key]}
    return len(yeses & ANY_ONE.keys()) >= 1 or len(yeses & ANY_THREE.keys()) >= 3


def outcome(answers: Mapping[str, bool]) -> str:
    if not answers:
        return ""
    if needs_tier_3(answers):
        return "A detailed (Tier 3) assessment is needed."
    return "No detailed (Tier 3) assessment is needed."
