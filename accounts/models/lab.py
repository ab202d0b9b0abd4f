from django.db import models

from accounts.numbering import validate_pattern

GENERAL_CONDITIONS = "This report is no certification of the product, and implies no endorsement by any authority."
CLIENT_DATA_DISCLAIMER = "The laboratory did not verify these data, and the results hold only as far as they are right."


class Lab(models.Model):
    """The one laboratory that this installation serves."""

    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    phone = models.CharField(max_length=50, blank=True)
    website = models.CharField(max_length=200, blank=True)
    logo_sha256 = models.CharField(max_length=64, blank=True, editable=False)
    paper_size = models.CharField(max_length=10, choices=[("A4", "A4"), ("Letter", "Letter")], default="A4")
    report_number_pattern = models.CharField(max_length=50, default="RFE-{year}-{seq:4}", validators=[validate_pattern])
    general_conditions = models.TextField(max_length=4000, blank=True, default=GENERAL_CONDITIONS)
    client_data_disclaimer = models.TextField(max_length=2000, default=CLIENT_DATA_DISCLAIMER)
    staff_need_second_factor = models.BooleanField(default=False)
    requires_client_confirmation = models.BooleanField(default=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="only_one_lab")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Lab":
        """The lab's profile: unsaved and nameless until an admin fills it in."""
        return cls.objects.first() or cls(pk=1)


class Site(models.Model):
    name = models.CharField(max_length=200)
    address = models.TextField(max_length=500)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Accreditation(models.Model):
    """An accreditation, or a registration with an authority."""

    authority = models.CharField(max_length=200)
    number = models.CharField(max_length=100)
    scope = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.authority} {self.number}"
