"""Recording offers and answers. The council reads the history, so personal notes never go in it."""

from calculator.assessment import formatting
from calculator.projects.address_models import Address
from calculator.projects.models import Member
from calculator.projects.offer_models import Offer
from calculator.projects.programme.forms import AnswerForm, OfferForm


def record_offer(member: Member, address: Address, form: OfferForm) -> None:
    # A second press of the button is not a second offer.
    offer, is_new = Offer.objects.get_or_create(address=address, **form.cleaned_data)
    if is_new:
        comment = f"{offer.what}\nOffered by {offer.offered_by} on {formatting.day(offer.offered_on)}."
        member.record(f"recorded an offer of {offer.get_kind_display().lower()} to {address}", comment)


def record_answer(member: Member, form: AnswerForm) -> None:
    offer = form.offer
    offer.answer = form.cleaned_data["answer"]
    offer.answered_on = form.cleaned_data["answered_on"]
    offer.notes = f"{offer.notes}\n{form.cleaned_data['notes']}".strip()
    offer.save()
    comment = f"{offer}, on {formatting.day(form.cleaned_data['answered_on'])}."
    member.record(f"recorded an answer from {offer.address}", comment)
