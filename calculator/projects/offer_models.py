from django.db import models


class OfferKind(models.TextChoices):
    RESPITE = "respite", "Respite"
    RELOCATION = "relocation", "Relocation"
    INSULATION = "insulation", "Noise insulation"


class OfferAnswer(models.TextChoices):
    WAITING = "waiting", "No answer yet"
    ACCEPTED = "accepted", "Accepted"
    DECLINED = "declined", "Declined"


class Offer(models.Model):
    """Something offered to a neighbour. It names its maker in words, so that it outlives their account."""

    address = models.ForeignKey("projects.Address", models.CASCADE, related_name="offers")
    kind = models.CharField(max_length=20, choices=OfferKind)
    what = models.TextField()
    offered_on = models.DateField()
    offered_by = models.TextField()
    answer = models.CharField(max_length=20, choices=OfferAnswer, default=OfferAnswer.WAITING)
    answered_on = models.DateField(null=True)
    notes = models.TextField(blank=True, help_text="For the contractor and the manager alone.")

    class Meta:
        ordering = ["offered_on", "id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.get_answer_display().lower()}"
