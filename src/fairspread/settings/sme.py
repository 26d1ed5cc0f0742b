"""Settings of SME rating and pricing."""

from pydantic import Field

from fairspread.settings.base import Fraction, SettingsGroup


class SmeSettings(SettingsGroup):
    """SME rating and pricing"""

    sme_central_tendency: Fraction | None = Field(
        default=None,
        gt=0,
        lt=1,
        description="Mean PD that the scorecard is calibrated to. Unset: the sample's rate.",
    )
