"""Template filters that show figures by the product's own rounding. Django's would round halves another way."""

from django import template

from calculator.acoustics.decibels import round_half_up
from calculator.assessment import formatting
from calculator.assessment.methods import Method

register = template.Library()
register.filter("whole", round_half_up)
register.filter("length_in", formatting.length)
register.filter("fixed", formatting.fixed)
register.filter("plain", formatting.plain)
register.filter("signed", formatting.signed)
register.filter("margin", formatting.margin)
register.filter("counted", formatting.counted)
register.filter("listed", formatting.listed)
register.filter("day", formatting.day)
register.filter("level", formatting.level)
register.filter("measured", formatting.measured)
register.filter("setback", formatting.setback)
register.filter("reads", Method.reads)
