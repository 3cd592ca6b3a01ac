"""Template filters that show figures by the product's own rounding. Django's would round halves another way."""

from django import template

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import formatting

register = template.Library()
register.filter("whole", round_half_up)
register.filter("length_in", formatting.length)
for _name in ("fixed", "plain", "signed", "margin", "counted", "listed", "day", "level", "setback"):
    register.filter(_name, getattr(formatting, _name))
