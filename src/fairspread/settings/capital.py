"""Settings of economic capital."""

from pydantic import Field

from fairspread.settings.base import Fraction, SettingsGroup


class CapitalSettings(SettingsGroup):
    """Economic capital"""

    confidence: Fraction = Field(
        default=0.999, ge=0.9, le=0.99999, description="Confidence level of value at risk."
    )
